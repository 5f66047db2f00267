import { fromBase64, importKey, seal, toBase64, unseal, type Bytes } from "./cipher.js";

/** A data key in base64, and when it was last used. */
type Content = [key: string, usedAt: number];

/** Session storage takes only JSON. */
export interface SealedKey {
  iv: string;
  data: string;
}

/** The two random values that a session is sealed with. Content scripts can reach neither. */
export interface SealSecrets {
  keyId: string;
  ticket: string;
}

const PLACE = "session";
const encoder = new TextEncoder();

async function sealingKey({ keyId, ticket }: SealSecrets): Promise<CryptoKey> {
  return importKey(await crypto.subtle.digest("SHA-256", encoder.encode(`${keyId}/${ticket}`)));
}

export async function sealKey(key: Bytes, usedAt: number, secrets: SealSecrets): Promise<SealedKey> {
  const content: Content = [toBase64(key), usedAt];
  const { iv, data } = await seal(await sealingKey(secrets), PLACE, encoder.encode(JSON.stringify(content)));
  return { iv: toBase64(iv), data: toBase64(new Uint8Array(data)) };
}

/** Undefined for anything that `sealKey` did not make with these secrets. */
export async function unsealKey(
  stored: SealedKey,
  secrets: SealSecrets,
): Promise<{ key: Bytes; usedAt: number } | undefined> {
  let sealed;
  try {
    sealed = { iv: fromBase64(stored.iv), data: fromBase64(stored.data).buffer };
  } catch {
    return undefined;
  }
  const plain = await unseal(await sealingKey(secrets), PLACE, sealed);
  if (!plain) return undefined;
  const [key, usedAt] = JSON.parse(new TextDecoder().decode(plain)) as Content;
  return { key: fromBase64(key), usedAt };
}
