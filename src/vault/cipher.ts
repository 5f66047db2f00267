/** Part of what every ciphertext authenticates. It is the same in both formats of the vault. */
const SEAL_VERSION = 1;
const IV_BYTES = 12;

export type Bytes = Uint8Array<ArrayBuffer>;

/** An AES-256-GCM ciphertext. */
export interface Sealed {
  iv: Bytes;
  data: ArrayBuffer;
}

/** An encrypted row. `rev` counts the vault's commits, and is authenticated. */
export interface SealedRow extends Sealed {
  rev: number;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

export function importKey(raw: BufferSource): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", raw, "AES-GCM", false, ["encrypt", "decrypt"]);
}

function parameters(iv: Bytes, place: string): AesGcmParams {
  return { name: "AES-GCM", iv, additionalData: encoder.encode(`webext-logins/${SEAL_VERSION}/${place}`) };
}

/** Encrypts, bound to `place`, so that the result opens nowhere else. */
export async function seal(key: CryptoKey, place: string, plain: BufferSource): Promise<Sealed> {
  const iv = randomBytes(IV_BYTES);
  return { iv, data: await crypto.subtle.encrypt(parameters(iv, place), key, plain) };
}

/** Undefined if the key is wrong, or `sealed` is anything but what was sealed for this place. */
export async function unseal(key: CryptoKey, place: string, sealed: Sealed): Promise<ArrayBuffer | undefined> {
  try {
    return await crypto.subtle.decrypt(parameters(sealed.iv, place), key, sealed.data);
  } catch {
    return undefined;
  }
}

/** Encrypts one vault's rows of JSON. */
export interface RowCipher {
  seal(name: string, rev: number, json: string): Promise<SealedRow>;
  /** Undefined if the row is missing, damaged, another row's, or not of the revision `rev`. */
  open<Content>(name: string, row: unknown, rev?: number): Promise<Content | undefined>;
}

export function rowCipher(key: CryptoKey, vaultId: string): RowCipher {
  return {
    async seal(name, rev, json) {
      const { iv, data } = await seal(key, `${vaultId}/${name}/${rev}`, encoder.encode(json));
      return { rev, iv, data };
    },
    async open(name, row, rev = (row as SealedRow | undefined)?.rev) {
      const plain = await unseal(key, `${vaultId}/${name}/${rev}`, row as Sealed);
      return plain && JSON.parse(decoder.decode(plain));
    },
  };
}

export function toBase64(bytes: Bytes): string {
  return btoa(String.fromCharCode(...bytes));
}

export function fromBase64(text: string): Bytes {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
