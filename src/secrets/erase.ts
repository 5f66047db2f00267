import { invalid } from "../logins/errors.js";
import { storageArea } from "./surroundings.js";
import type { StorageArea } from "./types.js";

// Both browsers leave a removed value in their files until its space is needed. So this writes filler, under keys of
// its own and never the extension's, which therefore cannot be lost.

/** They sort around every other key, so that each new file overlaps all the old ones. */
const FIRST_KEY = "\x01webext-logins/erasing";
const LAST_KEY = "\uffffwebext-logins/erasing";
/** LevelDB starts a new file after 4 MiB, and it takes two. */
const FILLER_TOTAL = 9_000_000;
const MAX_FILLER = 128_000;
const MIN_FILLER = 2_000;
/** A file is merged after 100 reads in vain, one level at a time, on a thread whose progress cannot be seen. */
const ROUNDS = 40;
const ROUND_PAUSE = 50;
/** On each side of a key. */
const NEIGHBOURS = 64;
/** In random numbers, which Firefox cannot compress. The long ones take up free pages, and the short ones gaps. */
const NOISE_LENGTHS = [400, 40, 4, 0];

/** Leaves word for the next start, in case this one is cut short. Storage that is full has no room for it. */
export function markErasingDue(area: StorageArea): Promise<void> {
  return area.set({ [FIRST_KEY]: "" }).catch(() => {});
}

export async function isErasingDue(area: StorageArea): Promise<boolean> {
  return FIRST_KEY in (await area.get([FIRST_KEY]));
}

/** Keys that do not exist, just before and just after `key`. */
function neighboursOf(key: string): string[] {
  const before = key.slice(0, -1) + String.fromCharCode(key.charCodeAt(key.length - 1) - 1);
  return Array.from({ length: NEIGHBOURS }, (_, index) => [`${before}\uffff${index}`, `${key}\x01${index}`]).flat();
}

/** Chromium's LevelDB drops a value when it merges files. Filler makes new files, and reads that miss get them merged. */
async function mergeFiles(area: StorageArea, neighbours: string[], room: number): Promise<void> {
  // Most of the room is left to the extension. It is below zero only under unlimitedStorage.
  const size = room < 0 ? MAX_FILLER : Math.max(MIN_FILLER, Math.min(MAX_FILLER, room / 4));
  for (let written = 0; written < FILLER_TOTAL; written += size) {
    // A value that has not changed would not be written.
    await area.set({ [FIRST_KEY]: `${written}`.padEnd(size), [LAST_KEY]: written });
  }
  for (let round = 0; round < ROUNDS; round++) {
    await area.get(neighbours);
    await new Promise((resolve) => setTimeout(resolve, ROUND_PAUSE));
  }
}

/** Firefox's SQLite keeps rows in the order of their keys, so a key's neighbours are written where its value was. */
async function overwritePages(area: StorageArea, neighbours: string[]): Promise<void> {
  for (const length of NOISE_LENGTHS) {
    await area.set(Object.fromEntries(neighbours.map((key) => [key, Array.from({ length }, Math.random)])));
  }
  await area.remove(neighbours);
}

/** Gets the values that removed keys had out of the profile's files. */
export async function erase(area: StorageArea, keys: string[]): Promise<void> {
  const neighbours = keys.flatMap(neighboursOf);
  if (area.QUOTA_BYTES) await mergeFiles(area, neighbours, area.QUOTA_BYTES - (await area.getBytesInUse!(null)));
  else await overwritePages(area, neighbours);
  await area.remove([FIRST_KEY, LAST_KEY]);
}

/**
 * Removes keys from `storage.local`, and erases their values from the profile's files, as `migrate` does.
 * Keys that were removed earlier are erased too. It takes a few seconds, so call it once and not at every start.
 *
 * @throws `invalid` unless `keys` is an array of strings, and `unsupported` where there is no `chrome.storage`.
 * @example
 * const { rows } = await logins.import(accounts);
 * if (rows.every(({ result }) => result === "added" || result === "unchanged")) await eraseFromStorage(["accounts"]);
 */
export async function eraseFromStorage(keys: readonly string[]): Promise<void> {
  if (!Array.isArray(keys) || keys.some((key) => typeof key !== "string")) {
    throw invalid("keys", "keys must be an array of strings.");
  }
  const area = storageArea("local");
  await area.remove(keys);
  await erase(area, keys);
}
