import { startKeyring, type TestKeyring } from "../../src/testing/keyring.js";
import type { Sources } from "../build.js";
import type { Browser } from "../contestants.js";
import type { Options } from "../options.js";
import type { Results } from "../results.js";

export interface Run {
  options: Options;
  results: Results;
  /** Fails the run, and lets the suite go on. */
  fail(message: string): void;
}

export interface BrowserRun extends Run {
  browser: Browser;
}

/** A guest that serves `VaultTasks` and, once its page is open, `PageTasks`. */
export const VAULT_GUEST: Sources = {
  background: 'import "./extension/vault-background.ts";',
  page: 'import "./extension/vault-page.ts";',
};

export async function withKeyring(use: (keyring: TestKeyring) => Promise<void>): Promise<void> {
  const keyring = await startKeyring();
  await use(keyring).finally(() => keyring.close());
}

/** Each round starts with another item, so that none always follows the same one. */
export function inTurn<Item>(items: Item[], round: number): Item[] {
  const start = round % items.length;
  const turned = [...items.slice(start), ...items.slice(0, start)];
  return Math.floor(round / items.length) % 2 ? turned.reverse() : turned;
}
