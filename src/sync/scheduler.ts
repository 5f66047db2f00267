import { toErrorData, type ErrorData } from "../logins/errors.js";
import type { SyncResult } from "../logins/types.js";
import type { Slot } from "../vault/rows.js";
import type { Vault } from "../vault/vault.js";
import { exchange } from "./exchange.js";
import type { HostClient } from "./host-client.js";

const SECOND = 1000;
/** Between syncs when nothing happens, and the longest wait between retries. */
export const SYNC_PERIOD = 15 * 60 * SECOND;

export interface SchedulerOptions {
  host: HostClient;
  live: boolean;
  /** Failures in a row. It outlives the background, or a missing host would keep that awake with early retries. */
  failures: Slot<number>;
  /** Asks for `start` after this long, and each period from then on, even if the background sleeps. */
  wakeIn(delay: number): void;
  keepAwake<Result>(work: Promise<Result>): Promise<Result>;
}

/** Decides when to sync, and keeps the outcome. */
export class Scheduler {
  isRunning = false;
  error: ErrorData | null = null;
  lastSynced: number | null = null;
  readonly #vault: Vault;
  readonly #options: SchedulerOptions;
  readonly #onStatus: () => void;
  #last: Promise<unknown> = Promise.resolve();
  #isQueued = false;
  #soonTimer?: ReturnType<typeof setTimeout>;
  #retryTimer?: ReturnType<typeof setTimeout>;
  #stopWatching?: () => void;

  constructor(vault: Vault, options: SchedulerOptions, onStatus: () => void) {
    this.#vault = vault;
    this.#options = options;
    this.#onStatus = onStatus;
    options.host.onChanged = () => this.start();
    options.host.onLost = (error) => {
      if (!this.isRunning && this.#stopWatching) void this.#finish(error);
    };
  }

  /** Syncs in the background, without a prompt. */
  start(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.run(false).catch(() => {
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
      this.#options.live ? 20 : 300,
    );
  }

  /** Syncs once any sync that is running has ended. */
  run(prompt: boolean): Promise<SyncResult> {
    const result = this.#last.then(() => this.#sync(prompt));
    this.#last = result.catch(() => {});
    return this.#options.keepAwake(result);
  }

  async #sync(prompt: boolean): Promise<SyncResult> {
    const { host, live } = this.#options;
    const release = host.hold();
    if (!prompt) this.#isQueued = false;
    clearTimeout(this.#retryTimer);
    clearTimeout(this.#soonTimer);
    this.#soonTimer = undefined;
    // A retry stays `waiting` until it has got through, so that the reason does not flicker.
    this.#report(true, prompt ? null : this.error);
    try {
      if (live && !this.#stopWatching) {
        // A locked vault has no use for a host.
        await this.#vault.run(() => {});
        await host.request("watch", {}, prompt);
        this.#stopWatching = host.hold();
      }
      const result = await exchange(this.#vault, host.request, prompt);
      this.lastSynced = Date.now();
      await this.#finish();
      return result;
    } catch (error) {
      await this.#finish(error);
      throw error;
    } finally {
      release();
    }
  }

  async #finish(failure?: unknown): Promise<void> {
    const { failures, wakeIn } = this.#options;
    const error = failure ? toErrorData(failure) : null;
    if (error) {
      this.#stopWatching?.();
      this.#stopWatching = undefined;
    }
    // An unlock or a granted permission starts a sync by itself.
    const shouldRetry = !!error && error.code !== "locked" && error.code !== "permission";
    const earlier = (await failures.get().catch(() => 0)) ?? 0;
    if (shouldRetry || earlier) {
      await failures.set(shouldRetry ? earlier + 1 : undefined).catch(() => {});
      const delay = shouldRetry ? Math.min(SECOND * 1.6 ** earlier, SYNC_PERIOD) : SYNC_PERIOD;
      wakeIn(delay);
      if (shouldRetry) this.#retryTimer = setTimeout(() => this.start(), delay);
    }
    this.#report(false, error);
  }

  #report(isRunning: boolean, error: ErrorData | null): void {
    this.isRunning = isRunning;
    this.error = error;
    this.#onStatus();
  }
}
