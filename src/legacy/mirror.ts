import type { Logins } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import { MapLoginSet, type LoginSet } from "../logins/login-set.js";
import type { Login, LoginRecord, Status } from "../logins/types.js";
import type { NeverSaveList } from "./never-save.js";
import { Overlay } from "./overlay.js";

/** A login before and after a change. Null if it did not exist, or no longer does. */
export type Change = [previous: Login | null, next: Login | null];

function toRecord(login: Login): LoginRecord {
  return { ...login, history: [] };
}

function changedIds([previous, next]: Change): [id: string, record: LoginRecord | null][] {
  const changed: [string, LoginRecord | null][] = [];
  if (previous && previous.id !== next?.id) changed.push([previous.id, null]);
  if (next) changed.push([next.id, toRecord(next)]);
  return changed;
}

/** A copy of the vault's logins that can be read and written synchronously. It is empty while the vault is locked. */
export class Mirror {
  /** Whether the vault is unlocked and has been read. */
  isOpen = false;
  /** The latest reading of the vault. */
  loading: Promise<void> = Promise.resolve();
  /** Gets each durable change, from any context. */
  onChange?: (change: Change) => void;

  readonly #api: Logins;
  readonly #neverSave: NeverSaveList;
  readonly #visible = new MapLoginSet();
  readonly #overlay = new Overlay<LoginRecord>((id, record) =>
    this.#visible.replace(this.#visible.byId(id) ?? null, record),
  );
  /** The ids that were written here, and of which no event has told since. */
  readonly #unconfirmed = new Set<string>();
  /** The events during the latest reading, while it is under way. They may be newer than its answer. */
  #meanwhile?: Change[];
  #wasDamaged = false;

  /** The never-save list is read and emptied along with the logins. */
  constructor(api: Logins, neverSave: NeverSaveList) {
    this.#api = api;
    this.#neverSave = neverSave;
    api.onCreated.addListener((login) => this.#hear([null, login]));
    api.onChanged.addListener((login, previous) => this.#hear([previous, login]));
    api.onRemoved.addListener((login) => this.#hear([login, null]));
    api.onStatusChanged.addListener((status) => this.#hearStatus(status));
    api.onMissed.addListener(() => this.load());
  }

  /** In no particular order. */
  all(): LoginRecord[] {
    return this.#visible.all();
  }

  needOpen(): void {
    if (!this.isOpen) throw new LoginsError("locked", "Primary password locked");
  }

  /** Reads the whole vault. A locked one is no failure. */
  load(): Promise<void> {
    this.#meanwhile = [];
    this.loading = this.#read(this.#meanwhile);
    return this.loading;
  }

  /**
   * Runs `change`, which may throw, on the mirror, and then `persist`. What it changed stays on show until that settles,
   * and from then on the events speak for it.
   */
  write<Planned, Result>(
    change: (set: LoginSet) => Planned,
    persist: (planned: Planned) => Promise<Result>,
  ): Promise<Result> {
    this.needOpen();
    const lifts: (() => void)[] = [];
    const ids: string[] = [];
    const liftAll = (): void => {
      for (const lift of lifts) lift();
      for (const id of ids) this.#unconfirmed.delete(id);
    };
    const visible = this.#visible;
    let planned: Planned;
    try {
      planned = change({
        get size() {
          return visible.size;
        },
        byId: (id) => visible.byId(id),
        group: (key) => visible.group(key),
        replace: (previous, next) => {
          for (const [id, record] of changedIds([previous, next])) {
            lifts.push(this.#overlay.lay(id, record));
            ids.push(id);
            this.#unconfirmed.add(id);
          }
        },
      });
    } catch (error) {
      liftAll();
      throw error;
    }
    return this.#settle(persist(planned), ids).finally(liftAll);
  }

  async #settle<Result>(work: Promise<Result>, ids: string[]): Promise<Result> {
    const result = await work;
    // A background that stops right after a write has no event for it, and `onMissed` may come after its answer.
    if (this.isOpen && ids.some((id) => this.#unconfirmed.has(id))) await this.load().catch(console.error);
    return result;
  }

  async #read(meanwhile: Change[]): Promise<void> {
    const [outcome] = await Promise.allSettled([Promise.all([this.#api.search(), this.#neverSave.load()])]);
    // A lock or a later reading has overtaken this one.
    if (this.#meanwhile !== meanwhile) return this.loading;
    this.#meanwhile = undefined;
    if (outcome.status === "rejected") {
      if (["locked", "keyring"].includes(outcome.reason.code)) return this.#empty();
      throw outcome.reason;
    }
    const [logins] = outcome.value;
    this.#overlay.replaceStored(new Map(logins.map((login) => [login.id, toRecord(login)])));
    for (const change of meanwhile) this.#setStored(change);
    this.isOpen = true;
  }

  #setStored(change: Change): void {
    for (const [id, record] of changedIds(change)) {
      this.#overlay.setStored(id, record);
      this.#unconfirmed.delete(id);
    }
  }

  #hear(change: Change): void {
    this.#meanwhile?.push(change);
    if (this.isOpen) this.#setStored(change);
    this.onChange?.(change);
  }

  #hearStatus({ state, damaged }: Status): void {
    // A repair brings logins back without events.
    const wasRepaired = this.#wasDamaged && !damaged;
    this.#wasDamaged = damaged;
    if (state !== "unlocked") this.#empty();
    else if (!this.isOpen || wasRepaired) this.load().catch(console.error);
  }

  #empty(): void {
    this.isOpen = false;
    this.#meanwhile = undefined;
    this.loading = Promise.resolve();
    this.#overlay.clear();
    this.#neverSave.clear();
  }
}
