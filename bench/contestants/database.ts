/** One IndexedDB object store, with no library in between. */
export interface Table {
  /** Gives the result of each request. */
  read<Results extends unknown[]>(ask: (store: IDBObjectStore) => IDBRequest[]): Promise<Results>;
  /** One transaction, with strict durability. */
  write(change: (store: IDBObjectStore) => void): Promise<unknown>;
  /** As `write`, but it fails unless the stored revision is `revision`, and stores the next. */
  writeOver(revision: number, change: (store: IDBObjectStore) => void): Promise<unknown>;
}

export const REVISION_ROW = "revision";

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function openTable(
  factory: IDBFactory,
  name: string,
  create: (database: IDBDatabase) => void,
): Promise<Table> {
  const request = factory.open(name);
  request.onupgradeneeded = () => create(request.result);
  const database = await settled(request);
  const transact = (work: (store: IDBObjectStore) => void): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction(name, "readwrite", { durability: "strict" });
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      work(transaction.objectStore(name));
    });
  return {
    read(ask) {
      const requests = ask(database.transaction(name).objectStore(name));
      return Promise.all(requests.map(settled)) as Promise<never>;
    },
    write: (change) =>
      transact((store) => {
        change(store);
        store.transaction.commit();
      }),
    writeOver: (revision, change) =>
      transact((store) => {
        const stored = store.get(REVISION_ROW);
        stored.onsuccess = () => {
          if ((stored.result ?? 0) !== revision) store.transaction.abort();
        };
        change(store);
        store.put(revision + 1, REVISION_ROW);
      }),
  };
}
