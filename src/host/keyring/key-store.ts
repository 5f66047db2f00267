export const KEY_BYTES = 32;

/** Where one vault's key is kept. A keyring that cannot be read is an error, never "no key". */
export interface KeyStore {
  /** The vault's key, or if there are several, one that `fits`. */
  find(fits: (key: Buffer) => boolean): Promise<Buffer | undefined>;
  /** Makes sure that the key is where this store puts keys, and nowhere else. */
  keep(key: Buffer): Promise<void>;
  removeAll(): Promise<void>;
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
