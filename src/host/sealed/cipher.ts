import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

export const NONCE_BYTES = 12;
const TAG_BYTES = 16;
/** What sealing adds to a text's length. */
export const OVERHEAD = NONCE_BYTES + TAG_BYTES;

/** The purposes keep apart what a browser may ask for and what opens the file, whatever salt the browser gives. */
export function derive(key: Buffer, purpose: "file key" | "key check" | "browser secret", salt: Buffer): Buffer {
  return Buffer.from(hkdfSync("sha256", key, salt, `webext-logins 1 ${purpose}`, 32));
}

/** Nonce, ciphertext and tag. `place` is authenticated, so the result is good nowhere else. */
export function seal(key: Buffer, place: string, text: string): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv("aes-256-gcm", key, nonce).setAAD(Buffer.from(place));
  return Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
}

/** The first bytes of a sealed text, with no check at all. Nothing may rest on them that is not checked itself. */
export function peekUnchecked(key: Buffer, sealed: Buffer, length: number): string {
  if (sealed.length < OVERHEAD) return "";
  const decipher = createDecipheriv("aes-256-gcm", key, sealed.subarray(0, NONCE_BYTES));
  return decipher.update(sealed.subarray(NONCE_BYTES, NONCE_BYTES + length)).toString();
}

/** Undefined if anything about it is wrong. */
export function unseal(key: Buffer, place: string, sealed: Buffer): string | undefined {
  if (sealed.length < OVERHEAD) return undefined;
  const decipher = createDecipheriv("aes-256-gcm", key, sealed.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
  decipher.setAAD(Buffer.from(place)).setAuthTag(sealed.subarray(-TAG_BYTES));
  const text = decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return text.toString();
}
