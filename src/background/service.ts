import { METHOD_RULES, type Logins, type MethodName, type Notice } from "../logins/api.js";
import { asLoginsError } from "../logins/errors.js";
import { createFacade } from "../logins/facade.js";
import type { InstallOptions } from "../logins/options.js";
import { addonOrigin } from "../logins/origin.js";
import { plainCopy } from "../logins/plain.js";
import type { CallTicket } from "../protocol/page.js";
import type { Scheduler } from "../sync/scheduler.js";
import { Keeper, type Platform, type Tables } from "../vault/keeper.js";
import type { Change } from "../vault/login-table.js";
import { JobQueue } from "../vault/job-queue.js";
import { checkMethod, type Scope } from "./access.js";
import type { ControlMethod, ControlMethods } from "./control.js";
import { keyMethods } from "./key-methods.js";
import { dataMethods, type DataMethod } from "./methods.js";
import { noticesOf } from "./notices.js";
import { adoptArrivals, settleOwnOrigin } from "./own-origin.js";
import { applyOnce } from "./receipts.js";
import { reset } from "./reset.js";
import { roamingMethods, type RoamingEngine } from "./roaming-port.js";
import { getSettings, StatusBoard } from "./status.js";
import { sync } from "./sync-methods.js";

export interface ServiceOptions {
  platform: Platform;
  /** The `addonId` option, or its default. */
  addonId: string;
  runtimeId?: string;
  /** What `installLogins` was given. */
  install?: InstallOptions;
  /** Throws if a page's `reset` has been started before. */
  claimReset?(ticket: CallTicket): Promise<void>;
  /** Wraps every call, for logging and to keep the background awake. */
  around?(method: MethodName, work: Promise<unknown>): Promise<unknown>;
}

const controlMethods: ControlMethods = {
  ...keyMethods,
  ...roamingMethods,
  getStatus: ({ service }) => service.status.read(),
  getSettings,
  reset,
  sync,
};

function isControl(method: MethodName): method is ControlMethod {
  const { kind } = METHOD_RULES[method];
  return kind === "report" || kind === "control";
}

/** The API over a vault, for callers in this context and, through `call`, in others. */
export class Service {
  readonly options: ServiceOptions;
  readonly queue: JobQueue;
  readonly api: Logins;
  readonly status: StatusBoard = new StatusBoard(this);
  scheduler?: Scheduler;
  roaming?: RoamingEngine;
  /** Gets every event, for other contexts. */
  onNotices?: (notices: Notice[]) => void;
  readonly #dispatch: (notice: Notice) => void;

  constructor(options: ServiceOptions) {
    this.options = options;
    const keeper = new Keeper(options.platform, () => this.status.report());
    this.queue = new JobQueue(keeper, (changes) => this.#afterWork(changes));
    // It goes first, so that the other hooks see its moves.
    this.queue.beforeCommit.push((tables, changes) => adoptArrivals(this, tables, changes));
    const facade = createFacade((method, args) => this.call(method, args));
    this.api = facade.api;
    this.#dispatch = facade.dispatch;
  }

  /** The work is queued before this returns, which keeps a caller's calls in order. */
  async call(method: MethodName, given: unknown[], scope?: Scope, ticket?: CallTicket): Promise<unknown> {
    try {
      checkMethod(scope, method);
      const args = plainCopy(given) as unknown[];
      const work = isControl(method)
        ? controlMethods[method]({ service: this, ticket }, ...args)
        : this.#callOnData(method, args, scope, ticket);
      return await (this.options.around?.(method, work) ?? work);
    } catch (error) {
      throw asLoginsError(error);
    }
  }

  /** Runs a job on the open vault. The logins that it changes are then sent to the host. */
  edit<Result>(job: (tables: Tables) => Promise<Result>): Promise<Result> {
    return this.queue.run(async (tables) => {
      const result = await job(tables);
      if (tables.logins.changes.length) {
        await tables.outbox.add(tables.logins.changes);
        this.scheduler?.soon();
      }
      return result;
    });
  }

  /** Fires events, here and in the other contexts. */
  announce(notices: Notice[]): void {
    this.onNotices?.(notices);
    for (const notice of notices) this.#dispatch(notice);
  }

  #callOnData(method: DataMethod, args: unknown[], scope: Scope, ticket?: CallTicket): Promise<unknown> {
    const { install, platform, addonId } = this.options;
    const ownOrigin = addonOrigin(addonId);
    return this.edit(async (tables) => {
      const { store, logins, outbox } = tables;
      // Mostly there is nothing to wait for, and in Firefox each wait is a twentieth of a lookup.
      if (platform.session.hasKey) await platform.session.touch();
      if (store.meta.ownOrigin !== ownOrigin) await settleOwnOrigin(this, tables);
      const context = { store, logins, outbox, scope, baseDomain: install?.baseDomain, ownOrigin };
      return await (ticket ? applyOnce(context, method, args, ticket) : dataMethods[method](context, ...args));
    });
  }

  #afterWork(changes: Change[][]): void {
    if (changes.length) this.announce(changes.flatMap(noticesOf));
    this.status.report();
  }
}
