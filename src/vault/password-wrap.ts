import { LoginsError } from "../logins/errors.js";
import { randomBytes, seal, unseal, type Bytes, type Sealed } from "./cipher.js";
import { lostVaultError } from "./errors.js";

const ITERATIONS = 600_000;
/** A stored count above this would hang the background, and cannot be ours. */
const MAX_ITERATIONS = 10_000_000;

export interface PasswordWrap extends Sealed {
  salt: Bytes;
  iterations: number;
}

async function deriveKey(password: string, salt: Bytes, iterations: number): Promise<CryptoKey> {
  // Keyboards and systems compose the same characters differently.
  const bytes = new TextEncoder().encode(password.normalize("NFKC"));
  return crypto.subtle.deriveKey(
    { name: "PBKDF2", hash: "SHA-256", salt, iterations },
    await crypto.subtle.importKey("raw", bytes, "PBKDF2", false, ["deriveKey"]),
    { name: "AES-GCM", length: 256 },
    false,
    ["encrypt", "decrypt"],
  );
}

export async function wrapWithPassword(dataKey: Bytes, vaultId: string, password: string): Promise<PasswordWrap> {
  const salt = randomBytes(16);
  const key = await deriveKey(password, salt, ITERATIONS);
  return { salt, iterations: ITERATIONS, ...(await seal(key, `${vaultId}/password`, dataKey)) };
}

export async function unwrapWithPassword(wrap: PasswordWrap, vaultId: string, password: string): Promise<Bytes> {
  const { salt, iterations } = wrap;
  const isBounded = Number.isInteger(iterations) && iterations >= ITERATIONS && iterations <= MAX_ITERATIONS;
  if (!isBounded || !ArrayBuffer.isView(salt) || salt.length !== 16) throw lostVaultError();
  const dataKey = await unseal(await deriveKey(password, salt, iterations), `${vaultId}/password`, wrap);
  if (!dataKey) throw new LoginsError("wrongPassword", "That is not this vault's password. Try again.");
  return new Uint8Array(dataKey);
}
