import type { RoamingEngine, RoamingPort } from "../background/roaming-port.js";
import { toErrorData, type LoginsError } from "../logins/errors.js";
import { readBoolean, readFields } from "../logins/input.js";
import type { Kdf } from "../logins/options.js";
import type { LoginRecord, RoamingStatus, SyncResult } from "../logins/types.js";
import type { Tables } from "../vault/keeper.js";
import type { Change } from "../vault/login-table.js";
import type { Slot } from "../vault/rows.js";
import { Area, bytesOf, type Snapshot } from "./area.js";
import { Ticker } from "./clock.js";
import type { Context } from "./context.js";
import { carryOut, exchange, type ExchangeOptions, type Outcome, type Write } from "./exchange.js";
import { quotaOf } from "./items.js";
import { readPassphrase } from "./keys.js";
import { editsOf, Ledger } from "./ledger.js";
import { changePassphrase, join, leave, sealPresence, startAnew } from "./membership.js";
import { Pace, sleep } from "./pace.js";

/** The pause in which more changes can gather. */
const GATHER = 300;
const RETRY_DELAY = 60_000;

export interface EngineOptions extends Omit<RoamingPort, "api"> {
  storage: chrome.storage.StorageArea;
  kdf: Kdf;
  roams(record: LoginRecord): boolean;
  /** Says that roaming is on, for while the vault is locked and cannot. */
  hint: Slot<true>;
  /** Asks for `soon` after this long, even if the background sleeps until then. */
  wakeIn(delay: number): void;
  pace?: Pick<Pace, "delay" | "noteWrite">;
}

/** Decides when to exchange with `storage.sync`, runs the steps one at a time, and keeps the status. */
export class Engine implements RoamingEngine {
  status: RoamingStatus = { state: "off", error: null, bytesUsed: 0 };
  readonly #options: EngineOptions;
  readonly #context: Context;
  readonly #pace: NonNullable<EngineOptions["pace"]>;
  /** The changes that roaming made itself. */
  readonly #merged = new WeakSet<Change>();
  #last: Promise<unknown> = Promise.resolve();
  /** Settles when the last exchange that nobody asked for has ended. */
  #caughtUp: Promise<unknown> = Promise.resolve();
  #timer?: { due: number; id: ReturnType<typeof setTimeout> };
  #isOn?: boolean;
  /** Whether the status names a fault that has been put right, and whether anyone has read it since. */
  #notice?: "unread" | "read";
  #failures = 0;

  constructor(options: EngineOptions) {
    const { service, storage, kdf, roams, pace = new Pace() } = options;
    this.#options = options;
    this.#pace = pace;
    const inVault: Context["inVault"] = (job) =>
      service.edit(async (tables) => {
        const result = await job(await Ledger.open(tables.store), tables);
        for (const change of tables.logins.changes) this.#merged.add(change);
        return result;
      });
    const { addonId } = service.options;
    this.#context = { area: new Area(storage), ticker: new Ticker(), kdf, roams, inVault, addonId };
    service.queue.beforeCommit.push((tables, changes) => this.#noteChanges(tables, changes));
    // What arrived while the browser was closed fires no event.
    this.afterStateChange();
  }

  async ready(): Promise<void> {
    await this.#caughtUp;
    if (this.#notice) this.#notice = "read";
  }

  start(options: unknown): Promise<void> {
    return this.#enqueue(async () => {
      const { passphrase, discard = false } = readFields(options, "options", ["passphrase", "discard"]);
      const discards = readBoolean(discard, "discard");
      const seed = await readPassphrase(passphrase);
      const snapshot = await this.#mergeLatest();
      if (discards) {
        await startAnew(this.#context, seed);
        await this.#write({ add: {}, remove: Object.keys(snapshot.values), fitsBeside: false });
      } else {
        await join(this.#context, snapshot, seed);
      }
      await this.#publishAfterNewKey();
    });
  }

  changePassphrase(options: unknown): Promise<void> {
    return this.#enqueue(async () => {
      const seed = await readPassphrase(readFields(options, "options", ["passphrase"]).passphrase);
      await this.#mergeLatest();
      await changePassphrase(this.#context, seed);
      await this.#publishAfterNewKey();
    });
  }

  stop(): Promise<void> {
    return this.#enqueue(async () => {
      await leave(this.#context, await this.#context.area.read());
      await this.#exchange({ isAwaited: true });
    });
  }

  sync(): Promise<SyncResult> {
    return this.#enqueue(async () => {
      const outcome = await this.#exchange({ isAwaited: true, sendsUse: true, dropsNotice: this.#notice === "read" });
      if (outcome?.failure) throw outcome.failure;
      return { pushed: outcome?.pushed ?? 0, pulled: outcome?.pulled ?? 0 };
    });
  }

  afterStateChange(): void {
    this.#caughtUp = this.#exchangeUnasked();
  }

  afterReset(): void {
    this.status = { ...this.status, state: this.status.bytesUsed ? "available" : "off", error: null };
    this.#caughtUp = this.#enqueue(() => this.#setOn(false)).then(() => this.#exchangeUnasked());
  }

  /** Exchanges in the background, no later than after `delay`. */
  soon(delay = GATHER): void {
    const due = performance.now() + delay;
    if (this.#timer && this.#timer.due <= due) return;
    clearTimeout(this.#timer?.id);
    const run = (): void => {
      this.#timer = undefined;
      this.#caughtUp = this.#exchangeUnasked();
    };
    this.#timer = { due, id: setTimeout(run, delay) };
    // A timer alone does not keep the background running.
    void this.#options.keepAwake(sleep(delay));
  }

  /** Notes which logins a job edited, in that job's transaction. */
  async #noteChanges({ store, outbox }: Tables, changes: Change[]): Promise<void> {
    try {
      const ledger = await Ledger.open(store);
      if (!ledger.get("keys")) return;
      const own = changes.filter((change) => !this.#merged.has(change));
      const edits = editsOf(own);
      if (!edits.size) return;
      for (const [previous, next] of own) {
        // A login that is added here, and not brought by the host, outlives any earlier removal of its id.
        if (next && !previous && (!store.meta.sync || outbox.get(next.id))) edits.set(next.id, "kept");
      }
      await ledger.noteEdits(edits);
      this.soon(Math.max(GATHER, this.#pace.delay({ isAwaited: false })));
    } catch (error) {
      // Damage to roaming's table must not stop a write. The change is found later, by its print.
      if ((error as LoginsError).code !== "corrupt") throw error;
    }
  }

  #enqueue<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(step);
    this.#last = result.catch(() => {});
    return this.#options.keepAwake(result);
  }

  /** Takes in what the present key opens, before that key may be replaced. */
  async #mergeLatest(): Promise<Snapshot> {
    const snapshot = await this.#context.area.read();
    await exchange(this.#context, snapshot);
    return snapshot;
  }

  /** The key is stored, so the call has done its work. What holds up the writing is for the status to tell. */
  async #publishAfterNewKey(): Promise<void> {
    await this.#setOn(true);
    try {
      await this.#exchange({ isAwaited: true, dropsNotice: true });
      const snapshot = await this.#context.area.read();
      const add = await sealPresence(this.#context, snapshot);
      const bytesUsed = bytesOf(snapshot) + quotaOf(add);
      if (!quotaOf(add) || bytesUsed > snapshot.budget) return;
      await this.#write({ add, remove: [], fitsBeside: true });
      this.#report({ ...this.status, bytesUsed });
    } catch {
      // It is tried again.
    }
  }

  async #exchangeUnasked(): Promise<void> {
    await this.#enqueue(() => this.#exchange({ isAwaited: false })).catch(() => {
      // The status has the error.
    });
  }

  async #exchange(options: ExchangeOptions & { isAwaited: boolean }): Promise<Outcome | undefined> {
    let snapshot: Snapshot | undefined;
    try {
      this.#isOn ??= (await this.#options.hint.get().catch(() => false)) ?? false;
      snapshot = await this.#context.area.read();
      const mayOpenVault = options.isAwaited || this.#isOn || (await this.#isUnlocked());
      const outcome = mayOpenVault ? await exchange(this.#context, snapshot, options) : undefined;
      await this.#setOn(!!outcome);
      if (outcome?.write) {
        const delay = this.#pace.delay(options);
        if (delay && !options.isAwaited) this.soon(delay);
        else {
          await this.#write(outcome.write);
          snapshot = await this.#context.area.read();
        }
      }
      this.#failures = 0;
      this.#notice = outcome?.warning && outcome.isNotice && !outcome.failure ? "unread" : undefined;
      this.#reportOn(snapshot, outcome?.failure ? toErrorData(outcome.failure) : outcome?.warning);
      return outcome;
    } catch (error) {
      const data = toErrorData(error);
      // Anything else ends with an unlock, a repair or a change in `storage.sync`, each of which starts an exchange.
      if (data.code === "storage" && this.#isOn) this.#options.wakeIn(RETRY_DELAY * 2 ** Math.min(this.#failures++, 6));
      this.#notice = undefined;
      this.#reportOn(snapshot, data);
      throw error;
    }
  }

  async #write(write: Write): Promise<void> {
    const delay = this.#pace.delay({ isAwaited: true });
    if (delay) await sleep(delay);
    this.#pace.noteWrite();
    await carryOut(this.#context, write);
  }

  /** Unlike opening the vault, this never starts the host. */
  #isUnlocked(): Promise<boolean> {
    return this.#options.service.queue.runAlone(async (keeper) => {
      await keeper.refresh();
      return keeper.status?.state === "unlocked";
    });
  }

  async #setOn(isOn: boolean): Promise<void> {
    if (this.#isOn === isOn) return;
    this.#isOn = isOn;
    await this.#options.hint.set(isOn || undefined).catch(console.warn);
  }

  #reportOn(snapshot: Snapshot | undefined, error: RoamingStatus["error"] = null): void {
    const bytesUsed = snapshot ? bytesOf(snapshot) : this.status.bytesUsed;
    if (this.#isOn) return this.#report({ state: error ? "waiting" : "on", error, bytesUsed });
    const isAvailable = snapshot?.newer.length || snapshot?.items.some(({ end }) => !end);
    this.#report({ state: isAvailable ? "available" : "off", error: null, bytesUsed });
  }

  #report(status: RoamingStatus): void {
    this.status = status;
    this.#options.service.status.report();
  }
}
