import { readBounded } from "../logins/check.js";
import { invalid } from "../logins/errors.js";
import type { Kdf } from "../logins/options.js";
import { fromBase64, toBase64, type Bytes } from "../vault/cipher.js";
import { byText, randomName, utf8 } from "./bytes.js";
import { openItem, type Item, type SaltedKey } from "./items.js";

/** Part of the format, so that no cost is ever read from `storage.sync`. */
const COSTS = { memory: 65_536, passes: 3, lanes: 4 };
const SALT_BYTES = 18;
const MAX_ENDED = 4;

/** What a device that roams keeps in its vault. */
export interface Keys {
  /** The passphrase's SHA-256. Devices that start apart pick different salts, and need it to derive each other's key. */
  seed: string;
  /** The keys of this passphrase. There are none once another device has changed it. */
  current: SaltedKey[];
  /** Replaced keys, newest first. They open and write nothing but farewells. */
  ended: SaltedKey[];
  /** The latest salts of which a key was derived unasked, and when. */
  tried: [salt: string, at: number][];
}

export async function readPassphrase(value: unknown): Promise<string> {
  const passphrase = readBounded(value, "passphrase");
  if (!passphrase) throw invalid("passphrase", "Give a passphrase that is not empty.");
  // Keyboards and systems compose the same characters differently.
  const text = `webext-logins/roaming/${passphrase.normalize("NFKC")}`;
  return toBase64(new Uint8Array(await crypto.subtle.digest("SHA-256", utf8(text))));
}

/** Derives the key for a salt, or for a new one. */
export async function deriveKey(kdf: Kdf, seed: string, salt = randomName(SALT_BYTES)): Promise<SaltedKey> {
  const key = await kdf.derive(fromBase64(seed), utf8(salt), COSTS);
  return { salt, key: toBase64(key as Bytes) };
}

export async function opensAny(key: SaltedKey, items: Item[]): Promise<boolean> {
  for (const item of items) {
    if (item.salt === key.salt && (await openItem(item, key))) return true;
  }
  return false;
}

/** Every device writes under the least salt, so that keys of one passphrase end up as one. */
export function writingKey({ current }: Keys): SaltedKey | undefined {
  return [...current].sort((a, b) => byText(a.salt, b.salt))[0];
}

/** The salts under which `items` hold data that `keys` do not open, the one with the most data first. */
export function foreignSalts(items: Item[], keys: Keys | undefined): string[] {
  const known = [...(keys?.current ?? []), ...(keys?.ended ?? []), ...items.filter(({ end }) => end)];
  const lengths = new Map<string, number>();
  for (const { salt, data } of items) lengths.set(salt, (lengths.get(salt) ?? 0) + data.length);
  for (const { salt } of known) lengths.delete(salt);
  return [...lengths.keys()].sort((a, b) => lengths.get(b)! - lengths.get(a)!);
}

/** `keys`, with those of their passphrase ended. */
export function endKeys(keys: Keys): Keys {
  const { current, ended } = keys;
  return { ...keys, current: [], ended: [...current, ...ended].slice(0, Math.max(MAX_ENDED, current.length)) };
}
