/** Strings by name, in the shape that auth SDKs and state stores take. */
export interface SecretStorage {
  /** The string, or null if there is none. A secret that is not a string comes as JSON. */
  getItem(name: string): Promise<string | null>;
  /** @throws `invalid` unless `value` is a string, and `limit` as `set` does. */
  setItem(name: string, value: string): Promise<void>;
  /** Removes the secret, if it is there. */
  removeItem(name: string): Promise<void>;
}

/** What `secrets.migrate` is to move. */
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
  /**
   * The value, or `undefined`.
   *
   * @throws `locked`, and never `undefined`, while the vault is locked.
   * @example
   * const apiKey = await secrets.get<string>("apiKey");
   */
  get<Value = unknown>(name: string): Promise<Value | undefined>;
  /**
   * Stores a JSON value. The one that it replaces is not kept.
   *
   * @throws `invalid` for what JSON would change or drop, and `limit` past 65,536 characters of JSON.
   * @example
   * await secrets.set("session", { token, expiresAt: Date.now() + 3_600_000 });
   */
  set(name: string, value: unknown): Promise<void>;
  /**
   * Removes a secret, if it is there.
   *
   * @example
   * await secrets.remove("session");
   */
  remove(name: string): Promise<void>;
  /**
   * The names, sorted.
   *
   * @example
   * for (const name of await secrets.keys()) await secrets.remove(name);
   */
  keys(): Promise<string[]>;
  /**
   * Stores what `change` makes of the value, and gives that. `undefined` removes it, and a throw changes nothing.
   * One `change` runs at a time for a name, across all contexts, so it must not wait for a call on that name.
   *
   * @throws what `change` throws, and what `set` would for its result.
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
   * @throws `invalid`, at once, unless `name` is a string and `listener` a function.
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
   * The same secrets, for an auth SDK or a state store.
   *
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
  /** Only Chromium has a quota. */
  QUOTA_BYTES?: number;
  getBytesInUse?(keys: null): Promise<number>;
}

/** What secrets need of the place that they run in, beside the logins. */
export interface Surroundings {
  /** Runs `work` while no other context holds the lock of this name. */
  withLock<Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  storageArea(name: MigrateOptions["from"]): StorageArea;
  /** The background's add-on id, if it can be learnt. */
  addonId(): Promise<unknown>;
}
