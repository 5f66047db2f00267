import type { Kdf } from "../../logins/options.js";
import type { ProtectOptions, UnlockOptions } from "../../logins/types.js";
import { importKey, type Bytes } from "../cipher.js";
import type { Header } from "../header.js";

export interface Prompting {
  /** Whether the user asked for this, and so may be shown the keyring's prompt. */
  prompt: boolean;
}

export interface SecretRequest {
  salt: string;
  /** Whether the host may make its key, if the keyring has none. */
  create: boolean;
  /** The host's vault to ask, if it is not the configured one. */
  vault?: string;
}

/** Asks the host for the secret, in base64, that belongs to a salt. A keyring with several keys gives one for each. */
export type SecretSource = (request: SecretRequest) => Promise<string | string[]>;

/** What the extension's options give the ways to work with. */
export interface KeySources {
  keyring?: (options: Prompting) => SecretSource;
  /** The name in `keyring.vault`, and a way to list every name that the host allows this extension. */
  hostVaults?: { configured: string; allowed(): Promise<string[]> };
  kdf?: Kdf;
}

export interface WayContext extends Prompting {
  sources: KeySources;
  vaultId: string;
}

/** The key that encrypts the rows. */
export interface DataKey {
  key: CryptoKey;
  /** Absent for a stored device key, which cannot be exported. */
  bytes?: Bytes;
}

/** A change to the header that keeps the data key. */
export interface Amendment {
  fields: Partial<Header>;
  /** Whether it drops a wrap, which must then go from the profile's files too. */
  dropsWrap?: boolean;
}

export interface Unwrapped extends DataKey {
  /** Given if the wrap is out of date. */
  renew?(): Promise<Amendment>;
}

/** One way to get the data key. Each keeps its wrap in a header field of its own. */
export interface Way {
  /** Whether a vault in this mode can be locked. If not, its key is in the header. */
  canLock: boolean;
  /** Whether it opens a vault with nothing from the user. */
  opensByItself: boolean;
  isIn(header: Header): boolean;
  /** Its part of the header for a new key. Undefined if the options do not ask for this way. */
  wrap(dataKey: Required<DataKey>, options: ProtectOptions, context: WayContext): Promise<Partial<Header> | undefined>;
  unwrap(header: Header, given: UnlockOptions, context: WayContext): Promise<Unwrapped>;
}

export async function dataKeyOf(source: Bytes | ArrayBuffer): Promise<Required<DataKey>> {
  const bytes = new Uint8Array(source);
  return { bytes, key: await importKey(bytes) };
}
