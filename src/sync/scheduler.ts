import { fromErrorData, toErrorData, type ErrorData } from "../logins/errors.js";
import type { SyncResult } from "../logins/types.js";
import type { Slot } from "../vault/rows.js";
import type { JobQueue } from "../vault/job-queue.js";
import { exchange } from "./exchange.js";
import { secureHostCopy } from "./host-check.js";
import type { HostClient } from "./host-client.js";
import { PullHold } from "./pull-hold.js";

const SECOND = 1000;
/** Between syncs when nothing happens, and the longest wait between retries. */
export const SYNC_PERIOD = 15 * 60 * SECOND;
const RETRY_GROWTH = 1.6;
/** How long changes may gather before a sync, with a live port and without. */
const LIVE_PAUSE = 20;
const PAUSE = 300;

export interface SchedulerOptions {
  host: HostClient;
  live: boolean;
  /** Failures in a row. It outlives the background, or a missing host would keep that awake with early retries. */
  failures: Slot<number>;
  /** The user's refusal of a keyring dialog. It outlives the background, and ends with the browser. */
  refusal: Slot<ErrorData>;
  /** For `PullHold`. */
  held: Slot<true>;
  /** Readies the vault for an exchange. It rejects if the vault is locked. */
  prepare(): Promise<unknown>;
  /** Asks for `start` after this long, and each period from then on, even if the background sleeps. */
  wakeIn(delay: number): void;
  keepAwake<Result>(work: Promise<Result>): Promise<Result>;
}

/** Decides when to sync, and keeps the outcome. */
export class Scheduler {
  isRunning = false;
  error: ErrorData | null = null;
  lastSynced: number | null = null;
  readonly hold: PullHold;
  readonly #queue: JobQueue;
  readonly #options: SchedulerOptions;
  readonly #onStatus: () => void;
  #last: Promise<unknown>;
  /** While there is one, nothing is tried in the background: on macOS each attempt can be a dialog. */
  #refusal?: ErrorData;
  #lastVerified = -Infinity;
  #isQueued = false;
  #soonTimer?: ReturnType<typeof setTimeout>;
  #retryTimer?: ReturnType<typeof setTimeout>;
  #stopWatching?: () => void;

  constructor(queue: JobQueue, options: SchedulerOptions, onStatus: () => void) {
    this.#queue = queue;
    this.#options = options;
    this.#onStatus = onStatus;
    this.hold = new PullHold(queue.keeper, options.held);
    this.#last = this.#recall();
    options.host.onChanged = () => this.start();
    options.host.onLost = (error) => {
      if (!this.isRunning && this.#stopWatching) void this.#finish(error);
    };
  }

  /** Syncs in the background, without a prompt. */
  start(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.run({ prompt: false }).catch(() => {
      // The status has the error.
    });
  }

  /** Syncs after a pause in which more changes can gather. */
  soon(): void {
    this.#soonTimer ??= setTimeout(
      () => {
        this.#soonTimer = undefined;
        this.start();
      },
      this.#options.live ? LIVE_PAUSE : PAUSE,
    );
  }

  /** Syncs once any sync that is running has ended. `prompt` is for one that the user asked for. */
  run({ prompt }: { prompt: boolean }): Promise<SyncResult> {
    const result = this.#last.then(() => this.#sync({ prompt }));
    this.#last = result.catch(() => {});
    return this.#options.keepAwake(result);
  }

  /** Ends the wait that follows the reset of a protected vault. Call it inside a job of the vault. */
  async allowPull(): Promise<void> {
    await this.hold.release();
    this.soon();
  }

  /** The user has let the keyring answer, so background syncs may go on. */
  forgetRefusal(): void {
    if (!this.#refusal) return;
    void this.#setRefusal(undefined);
    this.soon();
  }

  /** See `secureHostCopy`. After a refusal it does nothing, since asking could raise a dialog. */
  async secureHostCopy(queue: JobQueue): Promise<void> {
    if (this.#refusal) return;
    const { host } = this.#options;
    const release = host.hold();
    await secureHostCopy(queue, host.request).finally(release);
  }

  /** Reads what an earlier run left. It is the vault's first job, so that the first status is right. */
  async #recall(): Promise<void> {
    const recalled = this.#queue.runAlone(async (keeper) => {
      this.#refusal = await this.#options.refusal.get().catch(() => undefined);
      this.error = this.#refusal ?? null;
      await keeper.refresh();
      if (keeper.status?.protection !== "device") return;
      await keeper.open();
      await this.hold.check();
    });
    // The first sync meets the same error, and reports it.
    await recalled.catch(() => {});
  }

  async #sync({ prompt }: { prompt: boolean }): Promise<SyncResult> {
    if (!prompt) this.#isQueued = false;
    clearTimeout(this.#retryTimer);
    clearTimeout(this.#soonTimer);
    this.#soonTimer = undefined;
    if (this.#refusal && !prompt) throw fromErrorData(this.#refusal);

    const release = this.#options.host.hold();
    const verify = prompt || !!this.error || Math.abs(Date.now() - this.#lastVerified) >= SYNC_PERIOD;
    // A retry stays `waiting` until it has got through, so that the reason does not flicker.
    this.#report({ isRunning: true, error: prompt ? null : this.error });
    try {
      const result = await this.#exchange({ prompt, verify });
      this.lastSynced = Date.now();
      if (verify) this.#lastVerified = this.lastSynced;
      await this.#finish();
      return result;
    } catch (error) {
      await this.#finish(error);
      throw error;
    } finally {
      release();
    }
  }

  async #exchange({ prompt, verify }: { prompt: boolean; verify: boolean }): Promise<SyncResult> {
    const { host, live, prepare } = this.#options;
    const guard = (): Promise<void> => this.hold.check();
    await prepare();
    // It comes before the hold, which would puzzle a user who has never asked for the keyring.
    host.requirePermission();
    if (live && !this.#stopWatching) {
      await this.#queue.run(guard);
      await host.request("watch", {}, prompt);
      this.#stopWatching = host.hold();
    }
    return exchange(this.#queue, host.request, { prompt, verify, guard });
  }

  async #finish(failure?: unknown): Promise<void> {
    const error = failure ? toErrorData(failure) : null;
    if (error) {
      this.#stopWatching?.();
      this.#stopWatching = undefined;
    }
    const refusal = error?.reason === "dismissed" ? error : undefined;
    if (refusal || this.#refusal) await this.#setRefusal(refusal);
    // An unlock or a granted permission starts a sync by itself.
    const needsUser = !!refusal || error?.code === "locked" || error?.code === "permission";
    await (error && !needsUser ? this.#retryLater() : this.#stopRetrying());
    this.#report({ isRunning: false, error });
  }

  async #setRefusal(refusal: ErrorData | undefined): Promise<void> {
    this.#refusal = refusal;
    await this.#options.refusal.set(refusal).catch(() => {});
  }

  async #retryLater(): Promise<void> {
    const { failures, wakeIn } = this.#options;
    const earlier = (await failures.get().catch(() => 0)) ?? 0;
    await failures.set(earlier + 1).catch(() => {});
    const delay = Math.min(SECOND * RETRY_GROWTH ** earlier, SYNC_PERIOD);
    wakeIn(delay);
    this.#retryTimer = setTimeout(() => this.start(), delay);
  }

  async #stopRetrying(): Promise<void> {
    const { failures, wakeIn } = this.#options;
    if (!(await failures.get().catch(() => 0))) return;
    await failures.set(undefined).catch(() => {});
    wakeIn(SYNC_PERIOD);
  }

  #report({ isRunning, error }: Pick<Scheduler, "isRunning" | "error">): void {
    this.isRunning = isRunning;
    this.error = error;
    this.#onStatus();
  }
}
