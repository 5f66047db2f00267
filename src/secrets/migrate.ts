import { invalid } from "../logins/errors.js";
import { toPassword, toUsername } from "./encoding.js";
import { erase, isErasingDue, markErasingDue } from "./erase.js";
import type { Shelf } from "./shelf.js";
import type { MigrateOptions, StorageArea, Surroundings } from "./types.js";

interface Tools {
  shelf: Shelf;
  surroundings: Surroundings;
  exclusively<Result>(username: string, work: () => Promise<Result>): Promise<Result>;
}

/** Starts the username of a note on a key that was left in storage. It is no escape of JSON's, so no name has it. */
const NOTE_PREFIX = "\\left ";

function checkOptions(options: MigrateOptions): void {
  // A misspelt `keep` would remove the keys from the user's other devices.
  const { from, keys, keep = false, ...others } = { ...options };
  const isValid = (from === "local" || from === "sync") && Array.isArray(keys) && typeof keep === "boolean";
  if (!isValid || Object.keys(others).length) {
    throw invalid("options", 'migrate takes { from: "local" or "sync", keys: string[], keep?: boolean }.');
  }
}

async function readKey(area: StorageArea, key: string): Promise<unknown> {
  const items = await area.get([key]);
  return Object.hasOwn(items, key) ? items[key] : undefined;
}

async function digestOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new Uint32Array(digest).join();
}

/**
 * Gives a value to a secret that has none. A key that stays in storage gets a note, so that a later start neither
 * brings back a secret that was removed since, nor takes the key for one that the vault has never held.
 */
async function copy(
  shelf: Shelf,
  username: string,
  { password, keep }: { password: string; keep?: boolean },
): Promise<"copied" | "copied earlier" | "refused"> {
  const digest = await digestOf(password);
  const note = await shelf.read(NOTE_PREFIX + username);
  if (note === `copied ${digest}`) return "copied earlier";

  if (note !== `refused ${digest}`) await shelf.write(username, password, { ifPassword: null });
  const outcome = (await shelf.read(username)) === password ? "copied" : "refused";
  const newNote = `${outcome} ${digest}`;
  if ((keep || outcome === "refused") && newNote !== note) await shelf.write(NOTE_PREFIX + username, newNote);
  return outcome;
}

/** Storage has no conditional removal, so it reads just ahead of it, and puts back a value that came in between. */
async function removeUnlessChanged(area: StorageArea, key: string, password: string): Promise<void> {
  const isSame = (value: unknown): boolean => JSON.stringify(value) === password;
  if (!isSame(await readKey(area, key))) return;
  const [last] = await Promise.all([readKey(area, key), area.remove([key])]);
  if (last !== undefined && !isSame(last)) await area.set({ [key]: last });
}

export async function migrate({ shelf, surroundings, exclusively }: Tools, options: MigrateOptions): Promise<string[]> {
  checkOptions(options);
  const { from, keep } = options;
  const keys = [...new Set(options.keys)];
  const usernames = keys.map(toUsername);
  const area = surroundings.storageArea(from);

  async function move(key: string, username: string): Promise<boolean> {
    const value = await readKey(area, key);
    if (value === undefined) return false;
    const password = toPassword(value);
    const outcome = await copy(shelf, username, { password, keep });
    if (keep) return outcome === "copied";
    if (outcome === "refused") {
      console.warn(`webext-logins: ${key} stays in storage.${from}, since its secret already had another value.`);
      return false;
    }
    if (from === "local") await markErasingDue(area);
    await removeUnlessChanged(area, key, password);
    return true;
  }

  const moves = usernames.map((username, index) => exclusively(username, () => move(keys[index]!, username)));
  // One key's failure does not keep the others from being erased.
  const outcomes = await Promise.allSettled(moves);
  const hasRemoved = !keep && outcomes.some((outcome) => outcome.status === "fulfilled" && outcome.value);
  if (from === "local" && (hasRemoved || (await isErasingDue(area)))) await erase(area, keys).catch(console.warn);
  const wasMoved = await Promise.all(moves);
  return keys.filter((_, index) => wasMoved[index]);
}
