import type { Logins, MethodName, Notice } from "../logins/api.js";
import { asLoginsError, LoginsError, toErrorData } from "../logins/errors.js";
import { createFacade } from "../logins/facade.js";
import { addonOrigin } from "../logins/origin.js";
import { plainCopy } from "../logins/plain.js";
import type { BaseDomain, Status, SyncResult } from "../logins/types.js";
import type { CallTicket } from "../protocol/page.js";
import type { Scheduler } from "../sync/scheduler.js";
import { lockedError } from "../vault/errors.js";
import { Keeper, type Platform } from "../vault/keeper.js";
import type { Change } from "../vault/login-table.js";
import { Vault } from "../vault/vault.js";
import { checkMethod, type Scope } from "./access.js";
import { readProtectOptions, readUnlockPassword } from "./key-options.js";
import { dataMethods, type DataMethod } from "./methods.js";
import { noticesOf } from "./notices.js";
import { applyOnce } from "./receipts.js";

export interface ServiceOptions {
  platform: Platform;
  addonId: string;
  baseDomain?: BaseDomain;
  /** Throws if a page's `reset` has been started before. */
  claimReset?(ticket: CallTicket): Promise<void>;
  /** Wraps every call, for logging and to keep the background awake. */
  around?(method: MethodName, work: Promise<unknown>): Promise<unknown>;
}

/** The API over a vault, for callers in this context and, through `call`, in others. */
export class Service {
  readonly vault: Vault;
  readonly api: Logins;
  scheduler?: Scheduler;
  /** Gets every event, for other contexts. */
  onNotices?: (notices: Notice[]) => void;
  /** Whether a step is waiting on the keyring, for so long that it must be asking the user. */
  #isStalled = false;
  readonly #onStalled = new Set<() => void>();
  readonly #options: ServiceOptions;
  readonly #dispatch: (notice: Notice) => void;
  #reported?: Status;

  constructor(options: ServiceOptions) {
    this.#options = options;
    this.vault = new Vault(new Keeper(options.platform, () => this.reportStatus()), (changes) =>
      this.#afterWork(changes),
    );
    const facade = createFacade((method, args) => this.call(method, args));
    this.api = facade.api;
    this.#dispatch = facade.dispatch;
  }

  /** The work is queued before this returns, which keeps a caller's calls in order. */
  async call(method: MethodName, args: unknown[], scope?: Scope, ticket?: CallTicket): Promise<unknown> {
    try {
      checkMethod(scope, method);
      const work = this.#start(method, plainCopy(args) as unknown[], scope, ticket);
      return await (this.#options.around?.(method, work) ?? work);
    } catch (error) {
      throw asLoginsError(error);
    }
  }

  /** Fires `onStatusChanged` if the status is not as it was. */
  reportStatus(): void {
    const before = this.#reported;
    const status = this.#status();
    if (!status) return;
    this.#reported = status;
    if (!before || JSON.stringify(status) === JSON.stringify(before)) return;
    this.#announce([["onStatusChanged", structuredClone(status)]]);
    // A sync after a lock is what closes a live port.
    if (status.state !== before.state || status.damaged > before.damaged) this.scheduler?.soon();
  }

  /** While the queue is stalled, `getStatus` goes past it. */
  setStalled(isStalled: boolean): void {
    this.#isStalled = isStalled;
    if (isStalled) for (const resume of this.#onStalled) resume();
  }

  #start(method: MethodName, args: unknown[], scope: Scope, ticket?: CallTicket): Promise<unknown> {
    switch (method) {
      case "getStatus":
        return this.#getStatus();
      case "sync":
        return this.#sync();
      case "reset":
        return this.#reset(ticket);
      case "lock":
        return this.vault.runAlone((keeper) => keeper.lock());
      case "unlock": {
        const password = readUnlockPassword(args[0]);
        return this.vault.runAlone((keeper) => keeper.unlock(password));
      }
      case "protect": {
        const options = readProtectOptions(args[0]);
        return this.vault.runAlone((keeper) => keeper.protect(options));
      }
      default:
        return this.#onData(method, args, scope, ticket);
    }
  }

  #onData(method: DataMethod, args: unknown[], scope: Scope, ticket?: CallTicket): Promise<unknown> {
    const { addonId, baseDomain, platform } = this.#options;
    return this.vault.run(async (tables) => {
      await platform.session.touch();
      const context = { ...tables, scope, baseDomain, ownOrigin: addonOrigin(addonId) };
      const result = await (ticket ? applyOnce(context, method, args, ticket) : dataMethods[method](context, ...args));
      if (tables.logins.changes.length) {
        await tables.outbox.add(tables.logins.changes);
        this.scheduler?.soon();
      }
      return result;
    });
  }

  /** Reads every page that has not been read, so that `damaged` speaks for the whole vault. */
  #checkVault(): Promise<void> {
    return this.vault.runAlone(async (keeper) => {
      try {
        await (await keeper.open()).store.loadPrefix("");
      } catch (error) {
        // The status tells of a vault that is locked or lost, but has no way to tell of these.
        if (!keeper.status || (error as LoginsError).code === "storage") throw error;
      }
    });
  }

  async #getStatus(): Promise<Status> {
    await new Promise<void>((resolve, reject) => {
      if (this.#isStalled) return resolve();
      this.#onStalled.add(resolve);
      void this.#checkVault()
        .then(resolve, reject)
        .finally(() => this.#onStalled.delete(resolve));
    });
    return structuredClone(this.#status() ?? this.#reported!);
  }

  async #sync(): Promise<SyncResult> {
    if (!this.scheduler) {
      throw new LoginsError("unsupported", "Sync is off. Give installLogins the keyring option to turn it on.");
    }
    // Unlike a background sync, this one may ask the user to unlock the keyring, for the vault's own key too.
    await this.vault.runAlone((keeper) => keeper.open(true).then(({ store }) => store.loadPrefix("")));
    return this.scheduler.run(true);
  }

  async #reset(ticket?: CallTicket): Promise<void> {
    await this.vault.runAlone(async (keeper) => {
      if (ticket) await this.#options.claimReset?.(ticket);
      await keeper.refresh().catch(() => {});
      const readable = keeper.status?.state === "unlocked" && (await keeper.open().catch(() => {}));
      const logins = readable ? await readable.logins.list(undefined, true).catch(() => []) : [];
      await keeper.reset();
      if (this.scheduler) this.scheduler.lastSynced = null;
      this.#announce(noticesOf(logins.map((record) => [record, null])));
    });
    this.scheduler?.soon();
  }

  #afterWork(changes: Change[][]): void {
    if (changes.length) this.#announce(changes.flatMap(noticesOf));
    this.reportStatus();
  }

  #announce(notices: Notice[]): void {
    this.onNotices?.(notices);
    for (const notice of notices) this.#dispatch(notice);
  }

  #status(): Status | undefined {
    const { status, tables } = this.vault.keeper;
    if (!status) return undefined;
    const { scheduler } = this;
    if (!scheduler) return { ...status, sync: { state: "off", pending: 0, lastSynced: null, error: null } };
    const meta = tables?.store.meta;
    const failure = scheduler.error?.code === "locked" ? null : scheduler.error;
    const error = failure ?? (status.state === "unlocked" ? null : toErrorData(lockedError()));
    return {
      ...status,
      sync: {
        state: error ? "waiting" : scheduler.isRunning ? "syncing" : "idle",
        pending: (meta?.sync ? meta.pending : meta?.logins) ?? 0,
        lastSynced: scheduler.lastSynced ?? meta?.lastSynced ?? null,
        error,
      },
    };
  }
}
