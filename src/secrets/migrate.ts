import type { Logins } from "../logins/api.js";
import { invalid } from "../logins/errors.js";
import { LEFTOVER_PREFIX, toPassword, toUsername } from "./encoding.js";
import { erase, isErasingDue, markErasingDue } from "./erase.js";
import { readPassword, writePassword } from "./secret-logins.js";
import type { MigrateOptions, StorageArea, Surroundings } from "./types.js";

/** Runs `work` while no call on this username runs in this context, and no `update` of it in any other. */
type Exclusively = <Result>(username: string, work: () => Promise<Result>) => Promise<Result>;

/** A device may move a value out of `storage.sync` long after another has replaced it. This date makes it lose. */
const LONG_AGO = 1;

function checkOptions(options: MigrateOptions): void {
  // A misspelt `keep` would remove the keys from the user's other devices.
  const { from, keys, keep = false, ...others } = { ...options };
  const isValid = (from === "local" || from === "sync") && Array.isArray(keys) && typeof keep === "boolean";
  if (!isValid || Object.keys(others).length) {
    throw invalid("options", 'migrate takes { from: "local" | "sync", keys, keep }.');
  }
}

async function readKey(area: StorageArea, key: string): Promise<unknown> {
  const items = await area.get([key]);
  return Object.values(items)[0];
}

async function digestOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new Uint8Array(digest).join();
}

/** Storage has no conditional removal, so it reads just ahead of it, and puts back a value that came in between. */
async function removeUnlessChanged(area: StorageArea, key: string, password: string): Promise<void> {
  if (JSON.stringify(await readKey(area, key)) !== password) return;
  const [last] = await Promise.all([readKey(area, key), area.remove([key])]);
  if (last !== undefined && JSON.stringify(last) !== password) await area.set({ [key]: last });
}

export async function migrate(
  logins: Logins,
  surroundings: Surroundings,
  exclusively: Exclusively,
  options: MigrateOptions,
): Promise<string[]> {
  checkOptions(options);
  const { from, keep } = options;
  const keys = [...new Set(options.keys)];
  const usernames = keys.map(toUsername);
  const area = surroundings.storageArea(from);
  let hasRemoved = false;

  /** Gives a value to a secret that has none. */
  async function copy(username: string, password: string): Promise<"copied" | "earlier" | "refused"> {
    const digest = await digestOf(password);
    const leftover = await readPassword(logins, LEFTOVER_PREFIX + username);
    if (leftover === `copied ${digest}`) return "earlier";

    if (leftover !== `refused ${digest}`) {
      const timePasswordChanged = from === "sync" ? LONG_AGO : undefined;
      await writePassword(logins, username, password, { condition: { ifPassword: null }, timePasswordChanged });
    }
    const outcome = (await readPassword(logins, username)) === password ? "copied" : "refused";
    const newLeftover = `${outcome} ${digest}`;
    const isLeft = keep || outcome === "refused";
    if (isLeft && newLeftover !== leftover) await writePassword(logins, LEFTOVER_PREFIX + username, newLeftover);
    return outcome;
  }

  async function move(key: string, username: string): Promise<boolean> {
    const value = await readKey(area, key);
    if (value === undefined) return false;
    const password = toPassword(value);
    const outcome = await copy(username, password);
    if (outcome === "refused") {
      console.warn(`webext-logins: ${key} stays in storage.${from}: its secret has another value.`);
      return false;
    }
    if (keep) return outcome === "copied";
    if (from === "local") await markErasingDue(area);
    await removeUnlessChanged(area, key, password);
    hasRemoved = true;
    return true;
  }

  const moves = usernames.map((username, index) => exclusively(username, () => move(keys[index]!, username)));
  // One key's failure does not keep the others from being erased.
  await Promise.allSettled(moves);
  const mustErase = from === "local" && (hasRemoved || (await isErasingDue(area)));
  if (mustErase) await erase(area, keys).catch(console.warn);
  const wasMoved = await Promise.all(moves);
  return keys.filter((_, index) => wasMoved[index]);
}
