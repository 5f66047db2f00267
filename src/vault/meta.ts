import type { EarlyWrites } from "./early-writes.js";
import type { PageStore } from "./page-store.js";

/** Where the vault stands in the host's chain of commits. */
export interface SyncPosition {
  /** The last commit that is merged here. */
  cursor: string | null;
  /** A commit that was sent, and that the host may or may not have stored. */
  flight: string | null;
}

/** The writes that a page's calls made lately, so that a call sent again after a restart is not applied twice. */
export interface Receipts {
  client: string;
  at: number;
  /** Call numbers, rising, each with what it takes to answer that call again. */
  calls: [number: number, answer: string][];
}

/** Kept in the journal, and so written in the same transaction as every change. */
export interface Meta {
  logins: number;
  /** The next login's place among those with the same `timeCreated`. */
  order: number;
  /** Entries in the outbox. */
  pending: number;
  /** Null until the first sync, which sends everything, so that until then no outbox is kept. */
  sync: SyncPosition | null;
  /** Only while `sync` is null. */
  earlyWrites?: EarlyWrites;
  lastSynced: number | null;
  /** The last time that the host set a damaged file aside for this vault to fill a new one, and where that file is. */
  hostRepair?: { time: number; setAside: string };
  receipts: Receipts[];
  /** The origin that the extension's own credentials are stored under. */
  ownOrigin?: string;
  /** Origins that they had before, which now stand for `ownOrigin`. */
  formerOrigins?: string[];
  /** A random mark of the last change to logins, by which a later run tells whether its events fired. */
  lastChange?: number;
}

export const EMPTY_META: Meta = { logins: 0, order: 0, pending: 0, sync: null, lastSynced: null, receipts: [] };

export type Store = PageStore<Meta>;

export function updateMeta(store: Store, changes: Partial<Meta>): void {
  store.meta = { ...store.meta, ...changes };
}
