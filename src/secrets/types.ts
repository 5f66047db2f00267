/** Strings by name, in the shape that auth SDKs and state stores take. */
export interface SecretStorage {
  /** The string, or null if there is none. A secret that is not a string comes as JSON. */
  getItem(name: string): Promise<string | null>;
  setItem(name: string, value: string): Promise<void>;
  removeItem(name: string): Promise<void>;
}

export interface MigrateOptions {
  /** `storage.local` or `storage.sync`. */
  from: "local" | "sync";
  /** Each becomes the secret of the same name. */
  keys: readonly string[];
  /** Leaves the keys where they are, for the user's devices that still run an older version. */
  keep?: boolean;
}

/**
 * JSON values by name, kept in the vault with the logins. One context's calls take effect in the order made, awaited or
 * not; only `update` and `migrate` let calls on other names go ahead. Each rejects with a `LoginsError`, such as
 * `locked`, or `permission` in a content script.
 */
export interface Secrets {
  /** The value, or `undefined`. */
  get<Value = unknown>(name: string): Promise<Value | undefined>;
  /**
   * Stores a JSON value. The one that it replaces is not kept.
   *
   * @throws `invalid` for what JSON would change or drop, and `limit` past 65,536 characters of JSON.
   */
  set(name: string, value: unknown): Promise<void>;
  /** Removes a secret, if it is there. */
  remove(name: string): Promise<void>;
  /** The names, sorted. */
  keys(): Promise<string[]>;
  /**
   * Stores what `change` makes of the value, and gives that. `undefined` removes it, and a throw changes nothing.
   * One `change` runs at a time for a name, across all contexts, so it must not wait for a call on that name.
   *
   * @example
   * const session = await secrets.update("session", (old) => (isFresh(old) ? old : refresh(old)));
   */
  update<Value = unknown>(
    name: string,
    change: (old: Value | undefined) => Value | undefined | Promise<Value | undefined>,
  ): Promise<Value | undefined>;
  /**
   * Calls `listener` with each new value, or `undefined` for a removal. Gives the function that stops it.
   *
   * @example
   * const stop = secrets.watch("session", (session) => showSignedIn(session !== undefined));
   */
  watch<Value = unknown>(name: string, listener: (value: Value | undefined) => unknown): () => void;
  /**
   * Moves keys out of extension storage, and gives the names moved. It never overwrites a secret, and removes a key
   * only once its value is durable, so it is safe at every start.
   *
   * @throws `unsupported` where there is no `chrome.storage`, and what `set` would for a value. That key then stays.
   * @example
   * await secrets.migrate({ from: "local", keys: ["apiKey"] });
   */
  migrate(options: MigrateOptions): Promise<string[]>;
  /**
   * @example
   * createClient(url, key, { auth: { storage: secrets.storage } });
   */
  readonly storage: SecretStorage;
}

/** The part of `storage.local` or `storage.sync` that is used here. */
export interface StorageArea {
  get(keys: string[]): Promise<Record<string, unknown>>;
  set(items: Record<string, unknown>): Promise<void>;
  remove(keys: string[]): Promise<void>;
  /** These two are how much it may hold, and does. Firefox has no quota to tell of. */
  QUOTA_BYTES?: number;
  getBytesInUse?(keys: null): Promise<number>;
}

/** What secrets need of the place that they run in, beside the logins. */
export interface Surroundings {
  /** Runs `work` while no other context holds the lock of this name. */
  withLock<Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  storageArea(name: MigrateOptions["from"]): StorageArea;
  /** The background's add-on id, if it can be learnt. */
  addonId(): unknown;
}
