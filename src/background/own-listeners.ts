import type { Tables } from "../vault/keeper.js";
import { updateMeta } from "../vault/meta.js";
import type { Slot } from "../vault/rows.js";
import type { JobQueue } from "../vault/job-queue.js";

/** How far the background's own listeners have been told. */
export interface Told {
  lastChange?: number;
  /** A call on the vault itself, such as `lock` or `reset`, was under way. */
  isBusy?: boolean;
}

/** While writes follow each other, what was told is saved no more often than this. */
const SAVE_INTERVAL = 250;

/**
 * The background's listeners stop with it, perhaps between a write and its event. So each write carries a random mark,
 * and the mark is saved elsewhere after its events, with nothing waiting on that. A later run that finds the two apart
 * fires `onMissed`. Nothing is read or saved unless the background listens for that.
 */
export class OwnListeners {
  readonly #queue: JobQueue;
  readonly #slot: Slot<Told>;
  readonly #onMissed: () => void;
  /** The vault's mark as this run first found it. */
  #found?: Told;
  /** What an earlier run saved, until it has been compared. */
  #inherited?: Told;
  /** Undefined until there is a listener, and the slot has been read. */
  #told?: Told;
  #isWatching = false;
  #saving: Promise<void> = Promise.resolve();
  #isSaveQueued = false;

  constructor(queue: JobQueue, slot: Slot<Told>, onMissed: () => void) {
    this.#queue = queue;
    this.#slot = slot;
    this.#onMissed = onMissed;
  }

  /** Call it when `onMissed` has a listener. */
  watch(): void {
    if (this.#isWatching) return;
    this.#isWatching = true;
    const reading = this.#slot.get().catch((): Told => ({ isBusy: true }));
    const starting = this.#queue.runAlone(async (keeper) => {
      const saved = await reading;
      this.#told = { lastChange: saved?.lastChange };
      if (saved?.isBusy) this.#onMissed();
      else this.#inherited = saved;
      // A locked vault is compared once something else opens it.
      await keeper.refresh();
      if (keeper.status?.state === "unlocked") await keeper.open();
      this.#update();
      if (!saved || saved.isBusy) await this.#save();
    });
    // The next call meets the same failure, and reports it.
    starting.catch(() => {});
  }

  /** Runs inside a write's transaction. */
  mark({ store }: Tables): void {
    this.#found ??= { lastChange: store.meta.lastChange };
    const [lastChange] = crypto.getRandomValues(new Uint32Array(1));
    updateMeta(store, { lastChange });
  }

  /** Call it before work that leaves no mark. */
  async beforeControl(): Promise<void> {
    if (!this.#told) return;
    this.#told.isBusy = true;
    await this.#save();
  }

  /** Call it between the vault's jobs, when every event so far has fired. */
  settle(): void {
    if (!this.#told) return;
    const before = { ...this.#told };
    this.#told.isBusy = false;
    this.#update();
    if (before.isBusy || before.lastChange !== this.#told.lastChange) this.#saveSoon();
  }

  #update(): void {
    const { tables } = this.#queue.keeper;
    if (!tables) return;
    const { lastChange } = tables.store.meta;
    this.#found ??= { lastChange };
    if (this.#inherited && this.#inherited.lastChange !== this.#found.lastChange) {
      this.#onMissed();
      this.#saveSoon();
    }
    this.#inherited = undefined;
    this.#told!.lastChange = lastChange;
  }

  #save(): Promise<void> {
    return this.#slot.set(this.#told).catch(console.warn);
  }

  #saveSoon(): void {
    if (this.#isSaveQueued) return;
    this.#isSaveQueued = true;
    this.#saving = this.#saving.then(async () => {
      this.#isSaveQueued = false;
      await this.#save();
      await new Promise((resolve) => setTimeout(resolve, SAVE_INTERVAL));
    });
  }
}
