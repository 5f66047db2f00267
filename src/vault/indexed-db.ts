import { deleteDB, openDB, unwrap, type IDBPDatabase } from "idb";
import { newerFormatError, storageError } from "./errors.js";
import { flushLog } from "./log-flush.js";
import type { Rows, Slot } from "./rows.js";

const DATABASE = "webext-logins";
const STORE = "rows";

/**
 * The vault's rows in IndexedDB. `onLost` is called when the connection ends, after which the data may be gone.
 * `isFlushed` is given in Chromium, for `flushLog`.
 */
export function indexedDbRows(onLost: () => void, isFlushed?: Slot<true>): Rows {
  let connection: IDBPDatabase | undefined;
  const flush = (): Promise<void> | undefined => isFlushed && flushLog(isFlushed).catch(console.warn);
  // At once, because the extension's own use of IndexedDB would append to the log too.
  let flushing = flush();

  function disconnect(): void {
    connection?.close();
    connection = flushing = undefined;
    // A write that failed may have been cut in half as well.
    isFlushed?.set(undefined).catch(console.warn);
    onLost();
  }

  async function use<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
    flushing ??= flush();
    try {
      connection ??= await openDB(DATABASE, 1, {
        upgrade: (database) => database.createObjectStore(STORE),
        blocking: disconnect,
        terminated: disconnect,
      });
      return await work(connection);
    } catch (error) {
      disconnect();
      throw (error as Error).name === "VersionError" ? newerFormatError() : storageError("IndexedDB", error);
    }
  }

  /** Uses plain requests: a promise for each would cost time, and the transaction reports any failure. */
  function transact<Result>(mode: "readonly" | "readwrite", work: (store: IDBObjectStore) => Result): Promise<Result> {
    return use((database) => {
      const transaction = unwrap(database).transaction(STORE, mode, { durability: "strict" });
      return new Promise((resolve, reject) => {
        transaction.onabort = () => reject(transaction.error ?? new DOMException("It was cut off", "AbortError"));
        try {
          const result = work(transaction.objectStore(STORE));
          transaction.oncomplete = () => resolve(result);
          // A read that is committed completes before Chromium has delivered a value of over 64 KiB.
          if (mode === "readwrite") transaction.commit();
        } catch (error) {
          reject(error);
          transaction.abort();
        }
      });
    });
  }

  const write: Rows["write"] = (changes, replaceAll) =>
    transact("readwrite", (store) => {
      if (replaceAll) store.clear();
      for (const [key, row] of changes) {
        if (row === undefined) store.delete(key);
        else store.put(row, key);
      }
    });

  return {
    write,
    async read(keys) {
      const requests = await transact("readonly", (store) => keys.map((key) => store.get(key)));
      return requests.map((request) => request.result);
    },
    keys: () => use(async (database) => (await database.getAllKeys(STORE)).map(String)),
    // Clearing comes first because a deletion waits for every other connection to close.
    destroy: () =>
      write(new Map(), true).catch(() =>
        deleteDB(DATABASE).catch((error) => Promise.reject(storageError("IndexedDB", error))),
      ),
  };
}
