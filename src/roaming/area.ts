import { LoginsError } from "../logins/errors.js";
import { storageError } from "../vault/errors.js";
import { ITEM_PREFIX, quotaOf, readItem, type Item } from "./items.js";

const QUOTA_BYTES = 102_400;
/** Left to the extension's own settings. */
const RESERVED_BYTES = 20_480;
/** Firefox also counts the punctuation between items. */
const PUNCTUATION_BYTES = 4;

/** Roaming's keys in `storage.sync` at one moment, sorted by their looks. */
export interface Snapshot {
  values: Record<string, unknown>;
  items: Item[];
  /** The keys whose values are no items. */
  garbage: string[];
  /** The keys whose values a later release wrote. */
  newer: string[];
  /** The most that roaming may take of the quota. */
  budget: number;
}

/** What some of a snapshot's keys take of the quota. */
export function bytesOf({ values }: Snapshot, names = Object.keys(values)): number {
  return quotaOf(Object.fromEntries(names.map((name) => [name, values[name]])));
}

function refusal(error: unknown): LoginsError {
  const { message } = error as Error;
  const isFull = /quota|MAX_ITEMS/i.test(message) && !/WRITE_OPERATIONS/.test(message);
  if (!isFull) return new LoginsError("storage", `storage.sync refused a write (${message}). It will be tried again.`);
  return new LoginsError("limit", `storage.sync is full (${message}). Remove some of the extension's own keys.`);
}

/** `storage.sync`, with this library's errors. */
export class Area {
  readonly #storage: chrome.storage.StorageArea;

  constructor(storage: chrome.storage.StorageArea) {
    this.#storage = storage;
  }

  async read(): Promise<Snapshot> {
    const all = await this.#storage.get(null).catch((error) => Promise.reject(storageError("storage.sync", error)));
    const snapshot: Snapshot = { values: {}, items: [], garbage: [], newer: [], budget: 0 };
    let extensionBytes = 0;
    for (const [name, value] of Object.entries(all)) {
      extensionBytes += PUNCTUATION_BYTES;
      if (!name.startsWith(ITEM_PREFIX)) {
        extensionBytes += quotaOf({ [name]: value });
        continue;
      }
      snapshot.values[name] = value;
      const item = readItem(name, value);
      if (typeof item === "string") snapshot[item].push(name);
      else snapshot.items.push(item);
    }
    snapshot.budget = QUOTA_BYTES - Math.max(RESERVED_BYTES, extensionBytes);
    return snapshot;
  }

  async add(items: Record<string, unknown>): Promise<void> {
    if (Object.keys(items).length) await this.#storage.set(items).catch((error) => Promise.reject(refusal(error)));
  }

  async remove(names: string[]): Promise<void> {
    if (names.length) await this.#storage.remove(names).catch((error) => Promise.reject(refusal(error)));
  }
}
