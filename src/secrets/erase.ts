import { invalid } from "../logins/errors.js";
import { checkType } from "./check-type.js";
import { storageArea } from "./surroundings.js";
import type { StorageArea } from "./types.js";

// Both browsers leave a removed value in their files until its space is needed. So this writes filler, under keys of
// its own and never the extension's, which therefore cannot be lost.

/** These two sort before and after every other key, so that each new LevelDB file overlaps all the old ones. */
const FIRST_KEY = "\x01webext-logins/erasing";
const LAST_KEY = "\uffffwebext-logins/erasing";
/** LevelDB starts a new file after each 4 MiB, and a merge needs two new files. */
const FILLER_TOTAL = 9_000_000;
const MAX_FILLER = 128_000;
const MIN_FILLER = 2_000;
/** LevelDB merges a file after 100 reads that miss, one level at a time, on a thread whose progress cannot be seen. */
const ROUNDS = 40;
const ROUND_PAUSE = 50;
/** How many keys are made up on each side of a removed one. */
const NEIGHBOURS = 64;
/** Lengths of arrays of random numbers, which Firefox cannot compress. Long ones fill free pages, and short ones gaps. */
const NOISE_LENGTHS = [400, 40, 4, 0];

/** Tells the next start to erase, in case this one is cut short. It fails quietly if storage is full. */
export function markErasingDue(area: StorageArea): Promise<void> {
  return area.set({ [FIRST_KEY]: "" }).catch(() => {});
}

export async function isErasingDue(area: StorageArea): Promise<boolean> {
  return FIRST_KEY in (await area.get([FIRST_KEY]));
}

/** Keys that do not exist, just before and just after `key`. */
function neighboursOf(key: string): string[] {
  const lastCode = key.charCodeAt(key.length - 1);
  const before = key.slice(0, -1) + String.fromCharCode(lastCode - 1);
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
    const noise = neighbours.map((key) => [key, Array.from({ length }, Math.random)]);
    await area.set(Object.fromEntries(noise));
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
 * It also erases keys that were removed earlier, and takes a few seconds. With `onlyIfNeeded` it returns at once
 * unless one of the keys is there or an earlier call was cut short, so that it can be called at every start.
 *
 * @throws `invalid` unless `keys` is an array of strings, and `unsupported` where there is no `chrome.storage`.
 * @example
 * const { rows } = await logins.import(accounts);
 * const isSafe = rows.every(({ result }) => result === "added" || result === "unchanged");
 * if (isSafe) await eraseFromStorage(["accounts"], { onlyIfNeeded: true });
 */
export async function eraseFromStorage(keys: readonly string[], { onlyIfNeeded = false } = {}): Promise<void> {
  if (!Array.isArray(keys)) throw invalid("keys", "keys must be an array.");
  for (const key of keys) checkType(key, "key", "string");
  const area = storageArea("local");
  if (onlyIfNeeded && !Object.keys(await area.get([...keys, FIRST_KEY])).length) return;
  await markErasingDue(area);
  await area.remove(keys);
  await erase(area, keys);
}
