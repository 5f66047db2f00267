import type { Logins } from "../logins/api.js";
import { checkListedOrigin } from "../logins/check.js";
import { invalid, LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import type { LoginSet } from "../logins/login-set.js";
import { readQuery } from "../logins/query.js";
import { changedRecord, toLogin } from "../logins/record.js";
import type { LoginRecord } from "../logins/types.js";
import { addRecord, replaceRecord } from "../logins/write.js";
import { findExact, readNewData, readNewLogin } from "./login-data.js";
import { toLoginInfo, type LoginInfo, type LoginLike } from "./login-info.js";
import { readFindArguments, readMatchData, type Search } from "./match-data.js";
import { asStoredOrigin } from "./matching.js";
import { Mirror, type Change } from "./mirror.js";
import { NeverSaveList } from "./never-save.js";
import type { ObserverService } from "./observers.js";
import { holdingOrder, inOrder } from "./order.js";
import { Supports, supportsArray, supportsString } from "./supports.js";

/** The "out" argument of the oldest methods, which gets the length of the result. */
export interface Count {
  value?: number;
}

type Criteria = [origin: string | null, formActionOrigin: string | null, httpRealm: string | null];

function counted<Item>(items: Item[], count?: unknown): Item[] {
  if (typeof count === "object" && count) (count as Count).value = items.length;
  return items;
}

/** Old code does not look at what a write returns. */
function reported<Result>(write: Promise<Result>): Promise<Result> {
  write.catch((error) => console.error("webext-logins: a write of nsILoginManager failed, and was taken back.", error));
  return write;
}

function addIfAcceptable(set: LoginSet, login: LoginLike): LoginRecord[] {
  try {
    return [addRecord(set, readNewLogin(login), { isIdChosen: true })];
  } catch (error) {
    if ((error as LoginsError).field === "logins" || !(error instanceof LoginsError)) throw error;
    return [];
  }
}

/**
 * `nsILoginManager`. A write throws at once what the mirror can tell, shows at once, and returns a promise that settles
 * when it is durable. The `…Async` methods reject where the others throw.
 */
export class LoginManager extends Supports {
  /** No call here ever asks for the primary password. */
  readonly uiBusy = false;
  readonly #api: Logins;
  readonly #observers: ObserverService;
  readonly #neverSave: NeverSaveList;
  readonly #mirror: Mirror;
  /** The logins that `removeAllLogins` is removing, and will tell of in one notification. */
  #removedTogether?: LoginInfo[];

  constructor(api: Logins, observers: ObserverService) {
    super();
    this.#api = api;
    this.#observers = observers;
    this.#neverSave = new NeverSaveList(api);
    this.#mirror = new Mirror(api, this.#neverSave);
    this.#mirror.onChange = (change) => this.#tellOf(change);
  }

  /** Reads the vault into a manager's mirror. */
  static load(manager: LoginManager): Promise<void> {
    return manager.#mirror.load();
  }

  /** Settles once the mirror is filled, after an unlock too. */
  get initializationPromise(): Promise<void> {
    return this.#mirror.loading;
  }

  get isLoggedIn(): boolean {
    return this.#mirror.isOpen;
  }

  addLogin(login: LoginLike): Promise<LoginInfo> {
    return this.#write(
      (set) => addRecord(set, readNewLogin(login), { isIdChosen: true }),
      async (record) => toLoginInfo(await this.#api.create(toLogin(record))),
    );
  }

  /** Passes over duplicates and invalid logins, and gives those that it added. */
  async addLogins(logins: LoginLike[]): Promise<LoginInfo[]> {
    if (!Array.isArray(logins)) throw invalid("logins", "logins must be an array.");
    return this.#write(
      (set) => logins.flatMap((login) => addIfAcceptable(set, login)),
      async (records) => {
        const { rows } = await this.#api.import(records.map(toLogin));
        return records.filter((_, index) => rows[index]!.result === "added").map(toLoginInfo);
      },
    );
  }

  /** All seven fields must match, the password too. */
  removeLogin(login: LoginLike): Promise<void> {
    const change = (set: LoginSet): string => {
      const stored = findExact(set, login);
      set.replace(stored, null);
      return stored.id;
    };
    return this.#write(change, (id) => this.#api.remove(id));
  }

  /** `newLoginData` is a login info, whose seven fields are taken, or a property bag of the fields to change. */
  modifyLogin(login: LoginLike, newLoginData: object): Promise<void> {
    const change = (set: LoginSet): [string, Fields] => {
      const stored = findExact(set, login);
      const changes = readNewData(stored, newLoginData);
      replaceRecord(set, stored, changedRecord(stored, changes, Date.now()));
      return [stored.id, changes];
    };
    return this.#write(change, async ([id, changes]) => {
      await this.#api.update(id, changes);
    });
  }

  recordPasswordUse(login: LoginLike): Promise<void> {
    return this.modifyLogin(login, { timeLastUsed: Date.now(), timesUsedIncrement: 1 });
  }

  removeAllLogins(): Promise<void> {
    const change = (set: LoginSet): void => this.#mirror.all().forEach((record) => set.replace(record, null));
    const persist = async (): Promise<void> => {
      // Any read comes back after the events of earlier writes. Those that follow it are this removal's.
      await this.#api.getDisabledOrigins();
      const removed: LoginInfo[] = [];
      this.#removedTogether = removed;
      try {
        await this.#api.removeAll();
      } finally {
        this.#removedTogether = undefined;
      }
      this.#notify("removeAllLogins", supportsArray(removed));
    };
    return reported(this.#mirror.write(change, () => holdingOrder(persist)));
  }

  getAllLogins(count?: Count): LoginInfo[] {
    return counted(this.#search(readMatchData({})), count);
  }

  /** `""` matches anything, and null only null. */
  findLogins(...args: Criteria | [Count, ...Criteria]): LoginInfo[] {
    const startsWithCount = args.length > 3 || (typeof args[0] === "object" && args[0] !== null);
    const count = startsWithCount ? args.shift() : undefined;
    return counted(this.#search(readFindArguments(args)), count);
  }

  countLogins(...criteria: Criteria): number {
    return this.#search(readFindArguments(criteria)).length;
  }

  searchLogins(...args: [matchData: object] | [count: Count, matchData: object]): LoginInfo[] {
    const search = readMatchData(args.pop());
    if (search.query.acceptDifferentSubdomains) {
      throw new LoginsError("unsupported", "Only searchLoginsAsync takes acceptDifferentSubdomains.");
    }
    return counted(this.#search(search), args[0]);
  }

  getAllDisabledHosts(count?: Count): string[] {
    return counted([...this.#disabledOrigins()].sort(), count);
  }

  getLoginSavingEnabled(origin: string): boolean {
    return !this.#disabledOrigins().has(asStoredOrigin(origin));
  }

  setLoginSavingEnabled(origin: string, isEnabled: boolean): Promise<void> {
    const listed = checkListedOrigin(origin);
    this.#mirror.needOpen();
    const notify = (): void =>
      this.#notify(isEnabled ? "hostSavingEnabled" : "hostSavingDisabled", supportsString(listed));
    return reported(this.#neverSave.set(listed, !!isEnabled).then(notify));
  }

  readonly addLoginAsync = async (login: LoginLike): Promise<LoginInfo> => this.addLogin(login);
  readonly removeLoginAsync = async (login: LoginLike): Promise<void> => this.removeLogin(login);
  readonly modifyLoginAsync = async (login: LoginLike, data: object): Promise<void> => this.modifyLogin(login, data);
  readonly recordPasswordUseAsync = async (login: LoginLike): Promise<void> => this.recordPasswordUse(login);
  readonly removeAllLoginsAsync = async (): Promise<void> => this.removeAllLogins();
  /** No login here is the browser's own, so all are user-facing. */
  readonly removeAllUserFacingLogins = this.removeAllLogins;
  readonly removeAllUserFacingLoginsAsync = this.removeAllLoginsAsync;

  /** Asks the vault, not the mirror, as does `countLoginsAsync`. */
  async searchLoginsAsync(matchData: object): Promise<LoginInfo[]> {
    const { query, keep } = readMatchData(matchData);
    return (await inOrder(() => this.#api.search(query))).filter(keep).map(toLoginInfo);
  }

  async countLoginsAsync(...criteria: Criteria): Promise<number> {
    const { query } = readFindArguments(criteria);
    return inOrder(() => this.#api.count(query));
  }

  #write<Planned, Result>(
    change: (set: LoginSet) => Planned,
    call: (planned: Planned) => Promise<Result>,
  ): Promise<Result> {
    return reported(this.#mirror.write(change, (planned) => inOrder(() => call(planned))));
  }

  #search({ query, keep }: Search): LoginInfo[] {
    const found = readQuery(query).select(this.#mirror.all()).filter(keep);
    return found.sort((a, b) => a.timeCreated - b.timeCreated).map(toLoginInfo);
  }

  #disabledOrigins(): ReadonlySet<string> {
    if (this.isLoggedIn) this.#neverSave.refresh();
    return this.#neverSave.origins;
  }

  #tellOf([previous, next]: Change): void {
    if (previous && next) this.#notify("modifyLogin", supportsArray([previous, next].map(toLoginInfo)));
    else if (next) this.#notify("addLogin", toLoginInfo(next));
    else if (this.#removedTogether) this.#removedTogether.push(toLoginInfo(previous!));
    else this.#notify("removeLogin", toLoginInfo(previous!));
  }

  #notify(data: string, subject: unknown): void {
    this.#observers.notifyObservers(subject, "passwordmgr-storage-changed", data);
  }
}
