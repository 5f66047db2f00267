export const KEY_BYTES = 32;

export interface StoredKey {
  key: Buffer;
  /** The Secret Service collection that holds it. */
  path?: string;
  /** The program that offers that collection. */
  provider?: string;
  /** In epoch milliseconds, if the keyring tells. */
  writtenAt?: number;
}

export interface FindOptions {
  fits?(key: Buffer): boolean;
  /** Nothing suggests that the vault has a key, so collections that hide their items may stay locked. */
  isFirstUse?: boolean;
}

/** Where one vault's keys are kept. It has several if a new one was made while an older one was away. */
export interface KeyStore {
  /** Undefined only if no such key can be anywhere. A keyring that cannot be read is an error, never "no key". */
  find(options?: FindOptions): Promise<StoredKey | undefined>;
  /** The keys that can be read with no prompt of ours. */
  listAvailable(): Promise<Buffer[]>;
  /** Writes a key where the registration says, unless it is there, and reads it back. */
  add(key: Buffer): Promise<StoredKey>;
  /** Resolves once the key would outlast the keyring's process. Until then nothing may depend on it. */
  secure(stored: StoredKey): Promise<void>;
  /** Adds and secures a key, and then removes its other copies. */
  move(key: Buffer): Promise<void>;
  /** Removes all that the vault has in the keyring. `beforeKeys` runs when only the keys are left. */
  purge(beforeKeys: () => void): Promise<void>;
}

/** As base64 text, which no keyring is known to damage. */
export function encodeKey(key: Buffer): string {
  return key.toString("base64");
}

export function decodeKey(text: string): Buffer | undefined {
  const key = Buffer.from(text, "base64");
  return key.length === KEY_BYTES && encodeKey(key) === text.trim() ? key : undefined;
}

/** Whether keys go through `@napi-rs/keyring` rather than our own Secret Service client. */
export function usesNativeKeyring(): boolean {
  return ["darwin", "win32"].includes(process.platform) || process.env.WEBEXT_LOGINS_KEYRING === "native";
}
