import { invalid, LoginsError } from "../../logins/errors.js";
import type { Kdf } from "../../logins/options.js";
import { importKey, randomBytes, seal, unseal, type Bytes, type Sealed } from "../cipher.js";
import { lostVaultError } from "../errors.js";
import { dataKeyOf, type Way, type WayContext } from "./way.js";

const SALT_BYTES = 16;
const ITERATIONS = 600_000;
/** A stored count above this would hang the background, and cannot be ours. */
const MAX_ITERATIONS = 10_000_000;

/** PBKDF2's count, or the name and costs of the `kdf` option. */
type Derivation = { salt: Bytes } & ({ iterations: number } | { kdf: string; costs: Kdf["costs"] });

export type PasswordWrap = Sealed & Derivation;

export function noPasswordError(): LoginsError {
  return invalid("password", 'This vault has no password. Set one with protect({ mode: "password", password }).');
}

async function deriveWithPbkdf2(password: Bytes, salt: Bytes, iterations: number): Promise<CryptoKey> {
  if (!Number.isInteger(iterations) || iterations < ITERATIONS || iterations > MAX_ITERATIONS) throw lostVaultError();
  return crypto.subtle.deriveKey(
    { name: "PBKDF2", hash: "SHA-256", salt, iterations },
    await crypto.subtle.importKey("raw", password, "PBKDF2", false, ["deriveKey"]),
    { name: "AES-GCM", length: 256 },
    false,
    ["encrypt", "decrypt"],
  );
}

async function deriveKey(password: string, derivation: Derivation, kdf?: Kdf): Promise<CryptoKey> {
  const { salt } = derivation;
  if (!ArrayBuffer.isView(salt) || salt.length !== SALT_BYTES) throw lostVaultError();
  // Keyboards and systems compose the same characters differently.
  const bytes = new TextEncoder().encode(password.normalize("NFKC"));
  if (!("kdf" in derivation)) return deriveWithPbkdf2(bytes, salt, derivation.iterations);

  const { kdf: name, costs } = derivation;
  if (kdf?.name !== name) {
    throw new LoginsError(
      "unsupported",
      `This vault's password needs the option installLogins({ kdf: ${name} }), from webext-logins/argon2.`,
    );
  }
  if (!costs || !kdf.accepts(costs)) throw lostVaultError();
  return importKey(new Uint8Array(await kdf.derive(bytes, salt, costs)));
}

async function wrapKey(dataKey: Bytes, password: string, { sources, vaultId }: WayContext): Promise<PasswordWrap> {
  const { kdf } = sources;
  const salt = randomBytes(SALT_BYTES);
  const derivation = kdf ? { salt, kdf: kdf.name, costs: { ...kdf.costs } } : { salt, iterations: ITERATIONS };
  const wrappingKey = await deriveKey(password, derivation, kdf);
  const sealed = await seal(wrappingKey, `${vaultId}/password`, dataKey);
  return { ...derivation, ...sealed };
}

/** The primary password, or the recovery password of a keyring vault. */
export const password: Way = {
  canLock: true,
  opensByItself: false,
  isIn: (header) => !!header.password,

  async wrap({ bytes }, options, context) {
    if (options.password === undefined) return undefined;
    return { password: await wrapKey(bytes, options.password, context) };
  },

  async unwrap({ password: wrap }, { password: given }, context) {
    if (!wrap) throw noPasswordError();
    if (given === undefined) throw invalid("password", "This vault needs its password: unlock({ password }).");
    const { sources, vaultId } = context;
    const wrappingKey = await deriveKey(given, wrap, sources.kdf);
    const plain = await unseal(wrappingKey, `${vaultId}/password`, wrap);
    if (!plain) throw new LoginsError("wrongPassword", "That is not this vault's password. Try again.");

    const dataKey = await dataKeyOf(plain);
    if (!sources.kdf || "kdf" in wrap) return dataKey;
    return {
      ...dataKey,
      renew: async () => ({ fields: { password: await wrapKey(dataKey.bytes, given, context) }, dropsWrap: true }),
    };
  },
};
