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

/**
 * Calls take effect in the order in which one context made them, and reject with a `LoginsError`. Besides the codes
 * that it lists, a call may reject with `storage`, `corrupt` or `permission`, and in the keyring mode with `keyring`.
 */
export interface LoginsMethods {
  /**
   * Saves a new login. With no `origin` it is the extension's own.
   *
   * @throws `duplicate` if its primary key or id is taken, `invalid` or `limit` for a bad field, `locked`.
   * @example
   * await logins.create({ origin: "https://example.com", httpRealm: "Staff", username: "alice", password: "secret" });
   */
  create(login: LoginInput): Promise<Login>;
  /**
   * Changes any fields of a login. A replaced password goes into its history.
   *
   * @throws `notFound`, `duplicate` if it would collide with another login, `invalid`, `limit`, `locked`.
   * @example
   * await logins.update(id, { password: "new secret" });
   */
  update(id: string, changes: LoginChanges): Promise<Login>;
  /**
   * Updates the login with this id, or else the one with this primary key, or else creates it, in one step.
   *
   * @throws `duplicate` if it would collide with another login, `invalid`, `limit`, `locked`.
   * @example
   * await logins.store({ httpRealm: "API", username: "alice", password: "token" });
   */
  store(login: LoginInput): Promise<Login>;
  /**
   * Removes logins, given as themselves or by id.
   *
   * @throws `notFound` if any is unknown, and then none is removed. `invalid`, `locked`.
   * @example
   * await logins.remove(await logins.search({ origin: "https://example.com" }));
   */
  remove(logins: string | Login | (string | Login)[]): Promise<void>;
  /**
   * Removes every login, from the host's copy too.
   *
   * @throws `locked`.
   * @example
   * await logins.removeAll();
   */
  removeAll(): Promise<void>;
  /**
   * The login with this id, or null.
   *
   * @throws `invalid` if the id is not a string, `locked`.
   * @example
   * const login = await logins.get(id);
   */
  get(id: string): Promise<Login | null>;
  /**
   * The logins that match, oldest first.
   *
   * @throws `invalid` for a bad query, `unsupported` for `acceptDifferentSubdomains` without `baseDomain`, `locked`.
   * @example
   * const [latest] = await logins.search({ origin: "https://example.com", sortBy: "timeLastUsed" });
   */
  search(query?: LoginQuery): Promise<Login[]>;
  /**
   * How many logins `search` would give.
   *
   * @throws `invalid`, `unsupported` and `locked`, as `search` does.
   * @example
   * const hasAny = (await logins.count({ origin: "https://example.com" })) > 0;
   */
  count(query?: LoginQuery): Promise<number>;
  /**
   * Records one more use of a login.
   *
   * @throws `notFound`, `locked`.
   * @example
   * const { timesUsed } = await logins.touch(id);
   */
  touch(id: string): Promise<Login>;
  /**
   * Up to 10 earlier passwords, newest first.
   *
   * @throws `notFound`, `locked`.
   * @example
   * const [previous] = await logins.getHistory(id);
   */
  getHistory(id: string): Promise<HistoryEntry[]>;
  /**
   * Adds many logins in one write, and reports on each. A bad row is reported, and the rest go on.
   *
   * @throws `invalid` for a bad argument, `limit` if the vault would overflow, `locked`. Then nothing is written.
   * @example
   * const { rows } = await logins.import([{ httpRealm: "API", username: "", password: "token" }], { dryRun: true });
   */
  import(logins: LoginInput[], options?: ImportOptions): Promise<ImportReport>;
  /**
   * False if the origin is on the never-save list.
   *
   * @throws `invalid` if it is not an origin, `locked`.
   * @example
   * const mayOffer = await logins.getSavingEnabled("https://example.com");
   */
  getSavingEnabled(origin: string): Promise<boolean>;
  /**
   * Takes an origin off the never-save list, or puts it on. The list is advice: `create` does not consult it.
   *
   * @throws `invalid` if it is not an origin, `locked`.
   * @example
   * await logins.setSavingEnabled("https://example.com", false);
   */
  setSavingEnabled(origin: string, enabled: boolean): Promise<void>;
  /**
   * The never-save list, sorted.
   *
   * @throws `locked`.
   * @example
   * const origins = await logins.getDisabledOrigins();
   */
  getDisabledOrigins(): Promise<string[]>;
  /**
   * The state of the vault and of sync. Works while locked.
   *
   * @throws `storage` if the browser's storage fails. Damage is not an error here: see `damaged`.
   * @example
   * const isLocked = (await logins.getStatus()).state === "locked";
   */
  getStatus(): Promise<Status>;
  /**
   * What the extension has enabled. Works while locked.
   *
   * @throws `permission` in a content script.
   * @example
   * const hasKeyring = (await logins.getSettings()).keyring !== null;
   */
  getSettings(): Promise<Settings>;
  /**
   * Sets or changes what protects the vault, and re-encrypts it under a new key. That removes every passkey.
   *
   * @throws `invalid` for a missing or needless password, `locked`. For the keyring mode: `unsupported` without the
   * `keyring` option, and `keyring`. After `storage`, either the old protection or the new one is in force.
   * @example
   * await logins.protect({ mode: "password", password: "correct horse" });
   */
  protect(options: ProtectOptions): Promise<void>;
  /**
   * Forgets the key and everything decrypted, until `unlock`.
   *
   * @throws `unsupported` for a `device` vault.
   * @example
   * await logins.lock();
   */
  lock(): Promise<void>;
  /**
   * Opens the vault with its password or, given none, through the keyring. A password is checked even if it is open.
   *
   * @throws `wrongPassword`, `invalid` if the vault needs a password or has none, `keyring`.
   * @example
   * await logins.unlock({ password: "correct horse" });
   */
  unlock(options?: UnlockOptions): Promise<void>;
  /**
   * Replaces the `autoLockMinutes` option for this profile. Null turns the idle lock off.
   *
   * @throws `invalid`, `permission` without the `alarms` permission, `locked`.
   * @example
   * await logins.setAutoLock(15);
   */
  setAutoLock(minutes: number | null): Promise<void>;
  /**
   * The passkeys that open the vault. Works while locked. It serves `webext-logins/passkey`.
   *
   * @throws `permission` in a content script.
   * @example
   * const ids = (await logins.getPasskeys()).map((passkey) => passkey.id);
   */
  getPasskeys(): Promise<Passkey[]>;
  /**
   * Lets a passkey's secret open the vault. `addPasskey` of `webext-logins/passkey` calls it for you.
   *
   * @throws `invalid` for a bad field or a vault with no password, `limit` for too many passkeys, `locked`.
   * @example
   * await logins.savePasskey({ id, rpId: null, salt, secret });
   */
  savePasskey(passkey: Passkey & PasskeySecret): Promise<void>;
  /**
   * Removes every passkey.
   *
   * @throws `locked`.
   * @example
   * await logins.clearPasskeys();
   */
  clearPasskeys(): Promise<void>;
  /**
   * Discards this profile's vault, even a locked or damaged one. The host's copy stays.
   *
   * @throws `storage` if the browser's storage fails, `permission` in a content script.
   * @example
   * if (confirm("Delete every saved login?")) await logins.reset();
   */
  reset(): Promise<void>;
  /**
   * Exchanges changes with the host and with `storage.sync`, and settles once they have stored everything.
   *
   * @throws `unsupported` with neither the `keyring` nor the `roaming` option, `keyring`, `permission` without
   * `nativeMessaging`, `limit` past the roaming quota, `locked`.
   * @example
   * const { pushed, pulled } = await logins.sync();
   */
  sync(): Promise<SyncResult>;
  /**
   * Joins the roaming data in `storage.sync`, or starts it. `discard` drops what is there under a forgotten passphrase.
   *
   * @throws `wrongPassword` if the data has another passphrase, `unsupported` without the `roaming` option, `invalid`,
   * `locked`.
   * @example
   * await logins.startRoaming({ passphrase: "correct horse battery staple" });
   */
  startRoaming(options: { passphrase: string; discard?: boolean }): Promise<void>;
  /**
   * Stops roaming on this device, which keeps its logins.
   *
   * @throws `unsupported` without the `roaming` option, `locked`.
   * @example
   * await logins.stopRoaming();
   */
  stopRoaming(): Promise<void>;
  /**
   * Puts the roaming data under a new passphrase, which the other devices then ask for.
   *
   * @throws `invalid` while roaming is off, `unsupported` without the `roaming` option, `locked`.
   * @example
   * await logins.changeRoamingPassphrase({ passphrase: "another long passphrase" });
   */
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

/** An event, in the form that the browser's own have. A listener's failure is logged, and disturbs no other. */
export interface LoginsEvent<Arguments extends unknown[]> {
  addListener(listener: (...args: Arguments) => unknown): void;
  removeListener(listener: (...args: Arguments) => unknown): void;
  hasListener(listener: (...args: Arguments) => unknown): boolean;
}

export type MethodName = keyof LoginsMethods;
export type EventName = keyof EventArguments;

/** Events fire once the write is durable, whatever caused it. */
export type LoginsEvents = { [Name in EventName]: LoginsEvent<EventArguments[Name]> };

/**
 * `browser.logins`, as `installLogins` and `connectLogins` give it.
 *
 * @example
 * logins.onCreated.addListener((login) => console.log(login.username));
 */
export interface Logins extends LoginsMethods, LoginsEvents {}

/** An event with its arguments. */
export type Notice = { [Name in EventName]: [Name, ...EventArguments[Name]] }[EventName];

/** `read` and `write` work on the logins of an open vault. `report` describes the vault itself, and `control` changes it. */
type MethodKind = "read" | "write" | "report" | "control";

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
  getStatus: { kind: "report", contentScripts: true },
  getSettings: { kind: "report", contentScripts: false },
  protect: { kind: "control", contentScripts: false },
  lock: { kind: "control", contentScripts: false },
  unlock: { kind: "control", contentScripts: false },
  setAutoLock: { kind: "control", contentScripts: false },
  getPasskeys: { kind: "report", contentScripts: false },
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
