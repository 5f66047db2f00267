import type { LoginSet } from "../logins/login-set.js";
import { groupOf, type PrimaryKey } from "../logins/primary-key.js";
import type { HistoryEntry, LoginRecord } from "../logins/types.js";
import { damagedError } from "./errors.js";
import { updateMeta, type Store } from "./meta.js";
import { TABLES } from "./page.js";

/** A login without the fields that its group's key holds. */
type Tuple = [
  id: string,
  order: number,
  formActionOrigin: string | null,
  password: string,
  usernameField: string,
  passwordField: string,
  timeCreated: number,
  timeLastUsed: number,
  timePasswordChanged: number,
  timesUsed: number,
  history?: HistoryEntry[],
];

export interface OrderedRecord extends LoginRecord {
  order: number;
}

export type Change = [previous: LoginRecord | null, next: LoginRecord | null];

/** After this many, reading every page is quicker than going on one id at a time. */
const MAX_ID_SEARCHES = 32;
const NO_HISTORY: HistoryEntry[] = [];

function toTuple(record: LoginRecord, order: number): Tuple {
  const tuple: Tuple = [
    record.id,
    order,
    record.formActionOrigin,
    record.password,
    record.usernameField,
    record.passwordField,
    record.timeCreated,
    record.timeLastUsed,
    record.timePasswordChanged,
    record.timesUsed,
  ];
  return record.history.length ? (tuple.concat([record.history]) as Tuple) : tuple;
}

function toRecord(key: string, tuple: Tuple): OrderedRecord {
  const originEnd = key.indexOf("\0");
  const usernameEnd = key.indexOf("\0", originEnd + 1);
  return {
    id: tuple[0],
    origin: key.slice(1, originEnd),
    formActionOrigin: tuple[2],
    httpRealm: usernameEnd < 0 ? null : key.slice(usernameEnd + 1),
    username: key.slice(originEnd + 1, usernameEnd < 0 ? key.length : usernameEnd),
    password: tuple[3],
    usernameField: tuple[4],
    passwordField: tuple[5],
    timeCreated: tuple[6],
    timeLastUsed: tuple[7],
    timePasswordChanged: tuple[8],
    timesUsed: tuple[9],
    history: tuple[10] ?? NO_HISTORY,
    order: tuple[1],
  };
}

export function tableKey(login: PrimaryKey): string {
  return TABLES.logins + groupOf(login);
}

export function oldestFirst(a: OrderedRecord, b: OrderedRecord): number {
  return a.timeCreated - b.timeCreated || a.order - b.order;
}

/** The logins, sorted by origin so that a lookup reads one page. Load what a step needs before using the set. */
export class LoginTable implements LoginSet {
  /** Every `replace` since it was last emptied. */
  changes: Change[] = [];
  readonly #store: Store;
  /** The key that each id was last seen under. */
  readonly #seen = new Map<string, string>();
  #seenAll = false;
  /** How many ids were looked for in the index. */
  #searches = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  get size(): number {
    return this.#store.meta.logins;
  }

  async loadAll(): Promise<void> {
    await this.#store.loadPrefix(TABLES.logins);
    if (this.#seenAll) return;
    this.#store.scan<Tuple[]>(TABLES.logins, (tuples, key) => this.#see(tuples, key), { skipDamaged: true });
    this.#seenAll = true;
  }

  /** Takes keys made by `tableKey`. */
  async loadGroups(keys: string[]): Promise<void> {
    await this.#store.loadKeys(keys);
    for (const key of keys) this.#see(this.#tuples(key), key);
  }

  async loadIds(ids: string[]): Promise<void> {
    if (this.#seenAll) return;
    const see = (tuples: Tuple[], key: string): void => this.#see(tuples, key);
    for (const id of ids) {
      if (this.#seen.has(id)) continue;
      if (++this.#searches > MAX_ID_SEARCHES) return this.loadAll();
      // The index knows only of what is in the pages.
      if (this.#searches === 1) this.#seeRecent();
      if (!this.#seen.has(id)) await this.#store.scanForId(id, see);
    }
    await this.#store.loadKeys(ids.flatMap((id) => this.#seen.get(id) ?? []));
  }

  /** The logins of some origins, or of all, oldest first. */
  async list(origins?: string[], { skipDamaged = false } = {}): Promise<LoginRecord[]> {
    const records: OrderedRecord[] = [];
    for (const prefix of origins?.map((origin) => `${TABLES.logins}${origin}\0`) ?? [TABLES.logins]) {
      await this.#store.loadPrefix(prefix);
      const visit = (tuples: Tuple[], key: string): void => {
        if (origins) this.#see(tuples, key);
        for (const tuple of tuples) records.push(toRecord(key, tuple));
      };
      this.#store.scan(prefix, visit, { skipDamaged });
    }
    return records.sort(oldestFirst);
  }

  byId(id: string): OrderedRecord | undefined {
    const key = this.#seen.get(id);
    const tuple = key && this.#tuples(key).find(([other]) => other === id);
    if (tuple) return toRecord(key, tuple);
    if (this.#store.isDamaged(TABLES.logins)) throw damagedError();
  }

  group(login: PrimaryKey): LoginRecord[] {
    const key = tableKey(login);
    return this.#tuples(key).map((tuple) => toRecord(key, tuple));
  }

  replace(previous: LoginRecord | null, next: LoginRecord | null): void {
    let { logins, order } = this.#store.meta;
    let ownOrder: number | undefined;
    if (previous) {
      const key = tableKey(previous);
      const tuples = this.#tuples(key);
      ownOrder = tuples.find(([id]) => id === previous.id)?.[1];
      this.#store.set(key, tuples.length > 1 ? tuples.filter(([id]) => id !== previous.id) : undefined);
      this.#seen.delete(previous.id);
      logins--;
    }
    if (next) {
      const key = tableKey(next);
      this.#store.set(key, this.#tuples(key).concat([toTuple(next, ownOrder ?? order++)]));
      this.#seen.set(next.id, key);
      logins++;
    }
    updateMeta(this.#store, { logins, order });
    this.changes.push([previous, next]);
  }

  /** Call it after the store has taken changes back. */
  forgetIds(): void {
    this.#seen.clear();
    this.#seenAll = false;
    this.#searches = 0;
  }

  /**
   * Counts the logins again after damage. What is left of a damaged page can hold an id that has since moved to another
   * key: one login keeps it, and the others get new ones and are returned.
   */
  recount(): LoginRecord[] {
    const ids = new Set<string>();
    const repeated: LoginRecord[] = [];
    let logins = 0;
    let order = this.#store.meta.order;
    this.#store.scan<Tuple[]>(TABLES.logins, (tuples, key) => {
      for (const tuple of tuples) {
        if (ids.has(tuple[0])) repeated.push(toRecord(key, tuple));
        ids.add(tuple[0]);
        logins++;
        order = Math.max(order, tuple[1] + 1);
      }
    });
    updateMeta(this.#store, { logins, order });
    const renamed = repeated.map((record) => ({ ...record, id: crypto.randomUUID() }));
    renamed.forEach((record, index) => this.replace(repeated[index]!, record));
    this.forgetIds();
    return renamed;
  }

  #tuples(key: string): Tuple[] {
    return this.#store.get<Tuple[]>(key) ?? [];
  }

  #seeRecent(): void {
    for (const [key, tuples] of this.#store.recentEntries()) {
      if (tuples && key.startsWith(TABLES.logins)) this.#see(tuples as Tuple[], key);
    }
  }

  #see(tuples: Tuple[], key: string): void {
    for (const [id] of tuples) this.#seen.set(id, key);
  }
}
