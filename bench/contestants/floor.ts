// The least that two encrypted, durable copies can cost. It checks no input, and notices no stale or swapped row.
import type { Login } from "../../src/logins/types.js";
import { storageBuckets } from "../extension/buckets.js";
import { withId, type OpenStore, type Store } from "../extension/store.js";
import { openTable, REVISION_ROW, type Table } from "./database.js";

interface Sealed {
  iv: Uint8Array<ArrayBuffer>;
  data: ArrayBuffer;
}

const KEY_ROW = "key";

/** Sorts by origin, so that a lookup needs no index. */
const rowOf = ({ origin, id }: Login): string => `${origin} ${id}`;

/** A storage bucket's connections hang once its factory is collected. */
const factories: IDBFactory[] = [];

function openCopy(factory: IDBFactory, name: string): Promise<Table> {
  factories.push(factory);
  return openTable(factory, name, (database) => database.createObjectStore(name));
}

/** Where ours is: in a storage bucket if there are any, and otherwise in a second database. */
async function openSpare(): Promise<Table> {
  const bucket = await storageBuckets()?.open("spare", { durability: "strict", persisted: true });
  return openCopy(bucket?.indexedDB ?? indexedDB, "spare");
}

export async function openFloor({ checksRevision }: { checksRevision: boolean }): Promise<Store> {
  const [main, spare] = await Promise.all([openCopy(indexedDB, "main"), openSpare()]);
  let key: CryptoKey | undefined;
  let [revision = 0] = checksRevision ? await main.read<[number?]>((store) => [store.get(REVISION_ROW)]) : [];

  function writeBoth(change: (store: IDBObjectStore) => void): Promise<unknown> {
    if (!checksRevision) return Promise.all([main.write(change), spare.write(change)]);
    const base = revision++;
    return Promise.all([main.writeOver(base, change), spare.writeOver(base, change)]);
  }

  async function seal(login: Login | null): Promise<Sealed> {
    key ??= (await main.read<[CryptoKey]>((store) => [store.get(KEY_ROW)]))[0];
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const plain = new TextEncoder().encode(JSON.stringify(login));
    return { iv, data: await crypto.subtle.encrypt({ name: "AES-GCM", iv }, key, plain) };
  }

  async function unseal({ iv, data }: Sealed): Promise<Login> {
    const plain = await crypto.subtle.decrypt({ name: "AES-GCM", iv }, key!, data);
    return JSON.parse(new TextDecoder().decode(plain));
  }

  async function put(login: Login): Promise<Login> {
    const sealed = await seal(login);
    await writeBoth((store) => store.put(sealed, rowOf(login)));
    return login;
  }

  async function read(from: string, to: string): Promise<Login[]> {
    const ask = (store: IDBObjectStore): IDBRequest[] => [
      store.get(KEY_ROW),
      store.getAll(IDBKeyRange.bound(from, to)),
    ];
    const [storedKey, rows] = await main.read<[CryptoKey, Sealed[]]>(ask);
    key = storedKey;
    return Promise.all(rows.map(unseal));
  }

  const list = (): Promise<Login[]> => read("http", "httq");
  return {
    list,
    async import(entries) {
      key = await crypto.subtle.generateKey({ name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"]);
      await writeBoth((store) => store.put(key, KEY_ROW));
      await Promise.all(entries.map(withId).map(put));
    },
    find: (origin) => read(`${origin} `, `${origin}!`),
    get: async (id) => (await list()).find((login) => login.id === id),
    create: (entry) => put(withId(entry)),
    update: (login, password) => put({ ...login, password }),
    async remove(login) {
      // The floor of every write has one encryption: a removal that nothing vouches for could be undone unseen.
      await seal(null);
      await writeBoth((store) => store.delete(rowOf(login)));
    },
  };
}

export const open: OpenStore = () => openFloor({ checksRevision: false });
