import { newerFormatError, storageError } from "../errors.js";
import { HEADER_ROW } from "../header.js";
import type { RowChanges } from "../rows.js";
import { ERASED_HEADER, STAMP_ROW, storedToken, type Copy, type Stamp, type WriteCondition } from "./copy.js";
import { contentOf } from "./envelope.js";

/** The vault's format. An earlier release cannot open a later version, and so cannot harm it. */
const VERSION = 2;
const STORE = "rows";
/** How long another connection gets to close, before the work that waits for it fails. */
const BLOCKED_PATIENCE = 3000;

/** Where a copy's database is. */
export interface Place {
  name: string;
  factory(): IDBFactory | Promise<IDBFactory>;
  /** The database has just been asked to open, or to go. */
  onUse?(factory: IDBFactory): void;
  /** If it is given, the header is overwritten first, and this makes sure of that. */
  beforeDelete?(): Promise<void>;
  /** Removes what a deleted database leaves behind. */
  afterDelete?(): Promise<void>;
  /** Runs once all rows have been replaced. What may take time goes here, so that the copy is not empty meanwhile. */
  afterRefill?(): Promise<void>;
  afterWrite?(factory: IDBFactory, stamp: Stamp): void;
  /** A write failed, perhaps halfway. */
  afterFailure?(): void;
}

/** One copy of the vault, in an IndexedDB database. It uses plain requests: a promise for each would cost time. */
export class IndexedDbCopy implements Copy {
  onLost?: () => void;
  readonly #place: Place;
  #opening?: Promise<IDBDatabase>;
  #connection?: IDBDatabase;
  /** Once Chromium has collected a storage bucket's factory as garbage, its connections never answer again. */
  #factory?: IDBFactory;
  /** Whether a request of ours waits for another connection to close. Any further one would wait behind it. */
  #isBlocked = false;

  /** Opening takes the browser as long as the rest of a background's start takes this thread, so it begins at once. */
  constructor(place: Place) {
    this.#place = place;
    this.#opening = this.#open();
    // The first transaction reports a failure.
    this.#opening.catch(() => {});
  }

  async read(names: string[]): Promise<unknown[]> {
    let requests: IDBRequest[] = [];
    try {
      await this.#transact("readonly", (store) => {
        requests = names.map((name) => store.get(name));
        return requests.at(-1);
      });
      return requests.map(resultOf);
    } catch (error) {
      // A row that cannot be read, as when its blob file is gone, takes the transaction with it.
      const unreadable = requests.findIndex(hasOwnError);
      if (unreadable < 0) throw error;
      const others = await this.read(names.toSpliced(unreadable, 1));
      return others.toSpliced(unreadable, 0, null);
    }
  }

  async keys(): Promise<string[]> {
    const names = await this.#transact("readonly", (store) => store.getAllKeys());
    return (names as IDBValidKey[]).map(String);
  }

  async write(changes: RowChanges, { over, replaceAll }: WriteCondition): Promise<boolean> {
    let isRefused = false;
    try {
      await this.#transact("readwrite", (store) => {
        const stamp = store.get(STAMP_ROW);
        stamp.onsuccess = () => {
          isRefused = storedToken(resultOf(stamp)) !== over;
          if (isRefused) store.transaction.abort();
        };
        if (replaceAll) store.clear();
        for (const [name, row] of changes) {
          if (row === undefined) store.delete(name);
          else store.put(row, name);
        }
      });
      this.#place.afterWrite?.(this.#factory!, contentOf(changes.get(STAMP_ROW)) as Stamp);
      if (replaceAll) await this.#place.afterRefill?.();
      return true;
    } catch (error) {
      if (isRefused) return false;
      this.#place.afterFailure?.();
      throw error;
    }
  }

  async erase(): Promise<void> {
    const { beforeDelete } = this.#place;
    if (beforeDelete) {
      // A `delete` would have Chromium copy the row into its undo log.
      const overwriting = this.#transact("readwrite", (store) => void store.put(ERASED_HEADER, HEADER_ROW));
      // What cannot be opened or written must go too.
      await overwriting.then(beforeDelete).catch(() => {});
    }
    this.#close();
    try {
      await this.#request((factory) => factory.deleteDatabase(this.#place.name));
      await this.#place.afterDelete?.();
    } catch (error) {
      throw storageError("IndexedDB", error);
    }
  }

  /**
   * Settles when the transaction has completed, or sooner with the result of a request that `work` gives. It never calls
   * `commit()`: a read would then complete before a large value has arrived.
   */
  async #transact(mode: IDBTransactionMode, work: (store: IDBObjectStore) => IDBRequest | void): Promise<unknown> {
    try {
      this.#opening ??= this.#open();
      this.#connection = await this.#opening;
      const transaction = this.#connection.transaction(STORE, mode, { durability: "strict" });
      return await new Promise((resolve, reject) => {
        transaction.onabort = () => reject(transaction.error ?? new DOMException("It was cut off", "AbortError"));
        try {
          const last = work(transaction.objectStore(STORE));
          if (last) last.onsuccess = () => resolve(resultOf(last));
          transaction.oncomplete = resolve;
        } catch (error) {
          reject(error);
          transaction.abort();
        }
      });
    } catch (error) {
      this.#close();
      throw (error as Error).name === "VersionError" ? newerFormatError() : storageError("IndexedDB", error);
    }
  }

  async #open(): Promise<IDBDatabase> {
    const connection = (await this.#request((factory) => {
      const request = factory.open(this.#place.name, VERSION);
      request.onupgradeneeded = () => {
        if (!request.result.objectStoreNames.contains(STORE)) request.result.createObjectStore(STORE);
      };
      return request;
    }))!;
    connection.onversionchange = connection.onclose = () => {
      connection.close();
      if (this.#connection !== connection) return;
      this.#close();
      this.onLost?.();
    };
    return connection;
  }

  /** Opens or deletes the database, and does not wait for ever on a connection that someone else keeps open. */
  async #request(start: (factory: IDBFactory) => IDBOpenDBRequest): Promise<IDBDatabase | undefined> {
    const blocked = new DOMException("Another connection keeps the vault's database open", "InvalidStateError");
    if (this.#isBlocked) throw blocked;
    const factory = this.#place.factory();
    this.#factory = "then" in factory ? await factory : factory;
    const request = start(this.#factory);
    this.#place.onUse?.(this.#factory);
    let timer: ReturnType<typeof setTimeout> | undefined;
    return new Promise((resolve, reject) => {
      request.onblocked = () => {
        timer = setTimeout(() => {
          this.#isBlocked = true;
          reject(blocked);
        }, BLOCKED_PATIENCE);
      };
      request.onsuccess = request.onerror = () => {
        if (request.error) reject(request.error);
        else if (this.#isBlocked) request.result?.close();
        else resolve(request.result);
        clearTimeout(timer);
        this.#isBlocked = false;
      };
    });
  }

  #close(): void {
    this.#connection?.close();
    this.#connection = this.#opening = undefined;
  }
}

function hasOwnError(request: IDBRequest): boolean {
  return request.readyState === "done" && !!request.error && request.error.name !== "AbortError";
}

function resultOf(request: IDBRequest): unknown {
  try {
    return request.result;
  } catch {
    // Firefox throws here if the stored bytes are no value.
    return null;
  }
}
