/** One IndexedDB object store, with no library in between. */
export interface Table {
  read<Result>(ask: (store: IDBObjectStore) => IDBRequest<Result>): Promise<Result>;
  /** One transaction, with strict durability. */
  write(change: (store: IDBObjectStore) => void): Promise<unknown>;
}

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function openTable(name: string, create: (database: IDBDatabase) => void): Promise<Table> {
  const request = indexedDB.open(name);
  request.onupgradeneeded = () => create(request.result);
  const database = await settled(request);
  return {
    read: (ask) => settled(ask(database.transaction(name).objectStore(name))),
    write: (change) =>
      new Promise((resolve, reject) => {
        const transaction = database.transaction(name, "readwrite", { durability: "strict" });
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
        change(transaction.objectStore(name));
        transaction.commit();
      }),
  };
}
