import type {
  HistoryEntry,
  ImportOptions,
  ImportReport,
  Login,
  LoginChanges,
  LoginInput,
  LoginQuery,
  Passkey,
  PasskeySecret,
  ProtectOptions,
  Settings,
  Status,
  SyncResult,
  UnlockOptions,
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
  remove(logins: string | Login | (string | Login)[]): Promise<void>;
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
  /** What the extension has enabled. Works while locked. */
  getSettings(): Promise<Settings>;
  /** Sets or changes what protects the vault, and re-encrypts it under a new key. */
  protect(options: ProtectOptions): Promise<void>;
  /** Forgets the key and everything decrypted, until `unlock`. A `device` vault cannot be locked. */
  lock(): Promise<void>;
  /** Opens the vault with its password or, given none, through the keyring. */
  unlock(options?: UnlockOptions): Promise<void>;
  /** Replaces the `autoLockMinutes` option for this profile. Null turns the idle lock off. Needs an unlocked vault. */
  setAutoLock(minutes: number | null): Promise<void>;
  /** The passkeys that open the vault. Works while locked. This and the next two serve `webext-logins/passkey`. */
  getPasskeys(): Promise<Passkey[]>;
  /** Lets a passkey's secret open the vault, which must be unlocked and have a password. */
  savePasskey(passkey: Passkey & PasskeySecret): Promise<void>;
  /** Removes every passkey. */
  clearPasskeys(): Promise<void>;
  /** Discards this profile's vault. The host's copy stays. */
  reset(): Promise<void>;
  /** Exchanges changes with the host, and settles once it has stored everything. */
  sync(): Promise<SyncResult>;
  /**
   * Joins the roaming data in `storage.sync`, or starts it. Rejects with `wrongPassword` if that has another passphrase.
   * `discard` drops what is there under a forgotten one.
   */
  startRoaming(options: { passphrase: string; discard?: boolean }): Promise<void>;
  /** Stops roaming on this device, which keeps its logins. */
  stopRoaming(): Promise<void>;
  /** Puts the roaming data under a new passphrase, which the other devices then ask for. */
  changeRoamingPassphrase(options: { passphrase: string }): Promise<void>;
}

/** Each event, and the arguments that its listeners get. */
export interface EventArguments {
  onCreated: [login: Login];
  onChanged: [login: Login, previous: Login];
  onRemoved: [login: Login];
  onStatusChanged: [status: Status];
  /** Fires in place of events that could not be delivered. Read again what you show. */
  onMissed: [];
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

/** `read` and `write` work on the logins of an open vault. `control` works on the vault itself. */
type MethodKind = "read" | "write" | "control";

/** What the background must know of each method. A content script may call only those that say so. */
export const METHOD_RULES = {
  create: { kind: "write", contentScripts: true },
  update: { kind: "write", contentScripts: true },
  store: { kind: "write", contentScripts: true },
  remove: { kind: "write", contentScripts: true },
  removeAll: { kind: "write", contentScripts: false },
  get: { kind: "read", contentScripts: true },
  search: { kind: "read", contentScripts: true },
  count: { kind: "read", contentScripts: true },
  touch: { kind: "write", contentScripts: true },
  getHistory: { kind: "read", contentScripts: true },
  import: { kind: "write", contentScripts: false },
  getSavingEnabled: { kind: "read", contentScripts: true },
  setSavingEnabled: { kind: "write", contentScripts: true },
  getDisabledOrigins: { kind: "read", contentScripts: true },
  getStatus: { kind: "control", contentScripts: true },
  getSettings: { kind: "control", contentScripts: false },
  protect: { kind: "control", contentScripts: false },
  lock: { kind: "control", contentScripts: false },
  unlock: { kind: "control", contentScripts: false },
  setAutoLock: { kind: "control", contentScripts: false },
  getPasskeys: { kind: "control", contentScripts: false },
  savePasskey: { kind: "control", contentScripts: false },
  clearPasskeys: { kind: "control", contentScripts: false },
  reset: { kind: "control", contentScripts: false },
  sync: { kind: "control", contentScripts: false },
  startRoaming: { kind: "control", contentScripts: false },
  stopRoaming: { kind: "control", contentScripts: false },
  changeRoamingPassphrase: { kind: "control", contentScripts: false },
} as const satisfies Record<MethodName, { kind: MethodKind; contentScripts: boolean }>;

export type MethodOfKind<Kind extends MethodKind> = {
  [Name in MethodName]: (typeof METHOD_RULES)[Name]["kind"] extends Kind ? Name : never;
}[MethodName];

export const METHODS = Object.keys(METHOD_RULES) as MethodName[];

export const EVENTS = [
  "onCreated",
  "onChanged",
  "onRemoved",
  "onStatusChanged",
  "onMissed",
] as const satisfies EventName[];
