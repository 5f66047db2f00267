import { bareRecord } from "../logins/record.js";
import type { LoginRecord } from "../logins/types.js";
import { withEarlyWrites } from "./early-writes.js";
import { tableKey, type Change } from "./login-table.js";
import { updateMeta, type Store } from "./meta.js";
import { TABLES } from "./page.js";

/** A login whose change the host has not stored. */
export interface Pending {
  /** The host's version, as far as is known: the base of a three-way merge. */
  base: LoginRecord | null;
  /** Its key in the login table. Null, and nothing else, means that it was removed. */
  key: string | null;
  /** If it changed again during a push: the version that was sent, and is the base if that push was stored. */
  sent?: LoginRecord | null;
}

/** The changes that wait for the host. */
export class Outbox {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async load(): Promise<Map<string, Pending>> {
    await this.#store.loadPrefix(TABLES.outbox);
    const entries = new Map<string, Pending>();
    this.#store.scan<Pending>(TABLES.outbox, (entry, key) => entries.set(key.slice(1), entry));
    return entries;
  }

  get(id: string): Pending | undefined {
    return this.#store.get(TABLES.outbox + id);
  }

  set(id: string, entry: Pending | undefined): void {
    // The removal of what the host never had is nothing to send.
    if (entry && !entry.base && !entry.key && !entry.sent) entry = undefined;
    const added = Number(!!entry) - Number(!!this.get(id));
    this.#store.set(TABLES.outbox + id, entry);
    if (added) updateMeta(this.#store, { pending: this.#store.meta.pending + added });
  }

  /** Notes changes that were made here. A login that replaces its equal is one too, and so beats a removal. */
  async add(changes: Change[]): Promise<void> {
    if (!this.#store.meta.sync) return this.#noteEarly(changes);
    await this.#store.loadKeys(changes.flat().flatMap((record) => (record ? TABLES.outbox + record.id : [])));
    for (const [previous, next] of changes) {
      const isEdit = previous?.id === next?.id;
      if (previous) this.#note(previous.id, bareRecord(previous), isEdit ? next : null);
      if (next && !isEdit) this.#note(next.id, null, next);
    }
  }

  /** Ends the push that is in flight, now that it is known whether the host stored it. */
  async settle({ stored }: { stored: boolean }): Promise<void> {
    const { sync } = this.#store.meta;
    if (!sync?.flight) return;
    for (const [id, { base, key, sent }] of await this.load()) {
      if (sent !== undefined) this.set(id, { base: stored ? sent : base, key });
      else if (stored) this.set(id, undefined);
    }
    updateMeta(this.#store, { sync: { cursor: stored ? sync.flight : sync.cursor, flight: null } });
  }

  #noteEarly(changes: Change[]): void {
    const before = this.#store.meta.earlyWrites;
    const earlyWrites = withEarlyWrites(before, changes);
    if (earlyWrites !== before) updateMeta(this.#store, { earlyWrites });
  }

  #note(id: string, previous: LoginRecord | null, next: LoginRecord | null): void {
    const entry: Pending = { base: previous, ...this.get(id), key: next && tableKey(next) };
    if (this.#store.meta.sync?.flight && entry.sent === undefined) entry.sent = previous;
    this.set(id, entry);
  }
}
