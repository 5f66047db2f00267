import type {
  HistoryEntry,
  ImportOptions,
  ImportReport,
  Login,
  LoginChanges,
  LoginInput,
  LoginQuery,
  ProtectOptions,
  Status,
  SyncResult,
} from "./types.js";

/** Calls take effect in the order in which one context made them, and reject with a `LoginsError`. */
export interface LoginsMethods {
  /** Saves a new login. Rejects with `duplicate` if its primary key or id is taken. */
  create(login: LoginInput): Promise<Login>;
  /** Changes any fields of a login. A collision with another login rejects, and changes nothing. */
  update(id: string, changes: LoginChanges): Promise<Login>;
  /** Updates the login with this primary key, or creates it, in one step. */
  store(login: LoginInput): Promise<Login>;
  /** Removes logins. If any id is unknown it rejects with `notFound`, and removes none. */
  remove(ids: string | string[]): Promise<void>;
  /** Removes every login, from the host's copy too. */
  removeAll(): Promise<void>;
  /** The login with this id, or null. */
  get(id: string): Promise<Login | null>;
  /** The logins that match, oldest first. */
  search(query?: LoginQuery): Promise<Login[]>;
  /** How many logins `search` would give. */
  count(query?: LoginQuery): Promise<number>;
  /** Records one more use of a login. */
  touch(id: string): Promise<Login>;
  /** Up to 10 earlier passwords, newest first. */
  getHistory(id: string): Promise<HistoryEntry[]>;
  /** Adds many logins, and reports on each. All of it is written, or none. */
  import(logins: LoginInput[], options?: ImportOptions): Promise<ImportReport>;
  /** False if the origin is on the never-save list. */
  getSavingEnabled(origin: string): Promise<boolean>;
  /** Takes an origin off the never-save list, or puts it on. The list is advice: `create` does not consult it. */
  setSavingEnabled(origin: string, enabled: boolean): Promise<void>;
  /** The never-save list. */
  getDisabledOrigins(): Promise<string[]>;
  /** The state of the vault and of sync. Works while locked. */
  getStatus(): Promise<Status>;
  /** Sets or changes what protects the vault, and re-encrypts it under a new key. */
  protect(options: ProtectOptions): Promise<void>;
  /** Forgets the key and everything decrypted, until `unlock`. A `device` vault cannot be locked. */
  lock(): Promise<void>;
  /** Opens the vault with its password or, given none, through the keyring. */
  unlock(options?: { password?: string }): Promise<void>;
  /** Discards this profile's vault. The host's copy stays. */
  reset(): Promise<void>;
  /** Exchanges changes with the host, and settles once it has stored everything. */
  sync(): Promise<SyncResult>;
}

/** Each event, and the arguments that its listeners get. */
export interface EventArguments {
  onCreated: [login: Login];
  onChanged: [login: Login, previous: Login];
  onRemoved: [login: Login];
  onStatusChanged: [status: Status];
}

export interface LoginsEvent<Arguments extends unknown[]> {
  addListener(listener: (...args: Arguments) => unknown): void;
  removeListener(listener: (...args: Arguments) => unknown): void;
  hasListener(listener: (...args: Arguments) => unknown): boolean;
}

export type MethodName = keyof LoginsMethods;
export type EventName = keyof EventArguments;

/** Events fire once the write is durable, whatever caused it. */
export type LoginsEvents = { [Name in EventName]: LoginsEvent<EventArguments[Name]> };

/** `browser.logins`. */
export interface Logins extends LoginsMethods, LoginsEvents {}

/** An event with its arguments. */
export type Notice = { [Name in EventName]: [Name, ...EventArguments[Name]] }[EventName];

export const METHODS = [
  "create",
  "update",
  "store",
  "remove",
  "removeAll",
  "get",
  "search",
  "count",
  "touch",
  "getHistory",
  "import",
  "getSavingEnabled",
  "setSavingEnabled",
  "getDisabledOrigins",
  "getStatus",
  "protect",
  "lock",
  "unlock",
  "reset",
  "sync",
] as const satisfies MethodName[];

export const EVENTS = ["onCreated", "onChanged", "onRemoved", "onStatusChanged"] as const satisfies EventName[];
