import { sha256 } from "@noble/hashes/sha2.js";
import { randomBytes, toBase64, type Bytes } from "../vault/cipher.js";

export function utf8(text: string): Bytes {
  return new TextEncoder().encode(text);
}

function toBase64Url(bytes: Bytes): string {
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_");
}

/** `length` random bytes, a multiple of 3, as base64url. */
export function randomName(length: number): string {
  return toBase64Url(randomBytes(length));
}

/** The first `length` bytes, a multiple of 3, of the SHA-256 of a value's JSON, as base64url. */
export function digest(value: unknown, length: number): string {
  return toBase64Url(sha256(utf8(JSON.stringify(value))).slice(0, length) as Bytes);
}

/** An order of texts that is the same in every locale. */
export function byText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
