import { keyringError } from "../logins/errors.js";
import { fromBase64, importKey, randomBytes, seal, toBase64, unseal, type Bytes, type Sealed } from "./cipher.js";

export interface KeyringWrap extends Sealed {
  salt: string;
}

/** Asks the host for the secret, in base64, that belongs to a salt. */
export type SecretSource = (params: { salt: string; create: boolean }) => Promise<string>;

export async function wrapWithKeyring(dataKey: Bytes, vaultId: string, source: SecretSource): Promise<KeyringWrap> {
  const salt = toBase64(randomBytes(16));
  const key = await importKey(fromBase64(await source({ salt, create: true })));
  return { salt, ...(await seal(key, `${vaultId}/keyring`, dataKey)) };
}

export async function unwrapWithKeyring(wrap: KeyringWrap, vaultId: string, source: SecretSource): Promise<Bytes> {
  const key = await importKey(fromBase64(await source({ salt: wrap.salt, create: false })));
  const dataKey = await unseal(key, `${vaultId}/keyring`, wrap);
  if (dataKey) return new Uint8Array(dataKey);
  throw keyringError(
    "keyMissing",
    "The keyring no longer holds the key that protects this vault. Restore the keyring, or unlock with the recovery password.",
  );
}
