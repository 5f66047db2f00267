import type { ErrorData } from "../logins/errors.js";
import { sameRecord } from "../logins/record.js";
import type { Change } from "../vault/login-table.js";
import type { Store } from "../vault/meta.js";
import { TABLES } from "../vault/page.js";
import type { Clock } from "./clock.js";
import type { Keys } from "./keys.js";
import type { Marks, Prints, Tombstone } from "./version.js";

/** What the vault knows of a login's last version. The login itself is in the table of logins. */
export type Entry = { clock: Clock; marks: Marks; prints: Prints } | Omit<Tombstone, "id" | "record">;

/** What happened to a login since its entry was made. `kept`: it was stored as it was, which is also an edit. */
export type Edit = "changed" | "kept";

/** What this device remembers of `storage.sync`. */
export interface Sightings {
  /** When each parcel that is there was first seen, by this device's clock. */
  present: Record<string, number>;
  /** The parcels that went most recently. */
  gone: string[];
  /** Something wrong that was found and put right, for the status. */
  notice: { error: ErrorData; at: number } | null;
}

interface Values {
  /** This device's name in clocks. It outlasts `stopRoaming`. */
  device: string;
  /** There while roaming is on. */
  keys: Keys;
  sightings: Sightings;
}

const VALUES = `${TABLES.roaming}/`;
const EDITS = `${TABLES.roaming}e`;
const ENTRIES = `${TABLES.roaming}v`;

/** Roaming's table in the vault. Tables of it are keyed by login id. */
export class Ledger {
  readonly #store: Store;

  private constructor(store: Store) {
    this.#store = store;
  }

  /** Reads enough for `get` and `set`. */
  static async open(store: Store): Promise<Ledger> {
    await store.loadPrefix(VALUES);
    return new Ledger(store);
  }

  get<Name extends keyof Values>(name: Name): Values[Name] | undefined {
    return this.#store.get(VALUES + name);
  }

  set<Name extends keyof Values>(name: Name, value: Values[Name] | undefined): void {
    this.#put(VALUES + name, value);
  }

  entries(): Promise<Map<string, Entry>> {
    return this.#readAll(ENTRIES);
  }

  /** Call `entries` first. */
  setEntry(id: string, entry: Entry | undefined): void {
    this.#put(ENTRIES + id, entry);
  }

  /** Gives the edits that were noted, and forgets them. */
  async takeEdits(): Promise<Map<string, Edit>> {
    const edits = await this.#readAll<Edit>(EDITS);
    for (const id of edits.keys()) this.#store.set(EDITS + id, undefined);
    return edits;
  }

  async noteEdits(edits: Map<string, Edit>): Promise<void> {
    await this.#store.loadKeys([...edits.keys()].map((id) => EDITS + id));
    for (const [id, edit] of edits) {
      if (this.#store.get(EDITS + id) !== "kept") this.#store.set(EDITS + id, edit);
    }
  }

  async #readAll<Value>(prefix: string): Promise<Map<string, Value>> {
    await this.#store.loadPrefix(prefix);
    const values = new Map<string, Value>();
    this.#store.scan<Value>(prefix, (value, key) => values.set(key.slice(prefix.length), value));
    return values;
  }

  /** An equal value is not written, so that an exchange with nothing to do leaves the disk alone. */
  #put(key: string, value: unknown): void {
    if (JSON.stringify(this.#store.get(key)) !== JSON.stringify(value)) this.#store.set(key, value);
  }
}

function editOf([previous, next]: Change): Edit | undefined {
  if (!previous || !next) return "changed";
  if (sameRecord(previous, next)) return "kept";
  const { timesUsed, timeLastUsed } = next;
  const isOnlyUse = sameRecord({ ...previous, timesUsed, timeLastUsed }, next);
  return isOnlyUse ? undefined : "changed";
}

/** The edits among some changes, by login id. The use of a login is no edit. */
export function editsOf(changes: Change[]): Map<string, Edit> {
  const edits = new Map<string, Edit>();
  for (const change of changes) {
    const edit = editOf(change);
    for (const record of change) {
      if (edit && record && edits.get(record.id) !== "kept") edits.set(record.id, edit);
    }
  }
  return edits;
}
