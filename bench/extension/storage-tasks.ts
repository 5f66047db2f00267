import type { Login } from "../../src/logins/types.js";
import { digest, entries, type Dataset, type Entry } from "../logins.js";
import { storageBuckets } from "./buckets.js";
import type { OpenStore, Store } from "./store.js";
import { meanOfPasses, timed, timedEach } from "./timing.js";

/** Set by the bundle's last line: how long its top level ran. */
declare const scriptTime: number;

/** The part of the dataset that a store holds. Writes add at its end and remove from its start. */
export interface Held extends Dataset {
  from: number;
}

export interface Reading {
  ms: number;
  digest: string;
}

export interface StorageTasks {
  /** Only after a restart. */
  wipe(): Promise<void>;
  import(held: Held): Promise<number>;
  /** A slow store gets through only the first `count` origins. */
  find(held: Held, origins: string[]): Promise<Reading & { count: number }>;
  idOf(held: Held, index: number): Promise<string>;
  /** Mean times. `count` logins came, and as many went. */
  write(held: Held): Promise<{ create: number; update: number; remove: number; count: number }>;
  /** These three only after a restart. */
  coldList(held: Held): Promise<Reading>;
  coldFind(held: Held, origin: string): Promise<Reading>;
  coldGet(held: Held, id: string): Promise<Reading>;
}

/** Enough that each run has its share of occasional costs, such as folding the journal. */
const WRITES_IN_A_ROW = 100;
/** Ends a slow store's run of calls early, in milliseconds. */
const RUN_LIMIT = 400;

async function lookUp(store: Store, wanted: Entry[]): Promise<Login[]> {
  const origins = [...new Set(wanted.map(({ origin }) => origin))];
  const found = (await Promise.all(origins.map((origin) => store.find(origin)))).flat();
  return wanted.map(({ username }) => {
    const login = found.find((other) => other.username === username);
    if (!login) throw new Error("A saved login was not found.");
    return login;
  });
}

async function wipeExtensionStorage(): Promise<void> {
  for (const { name } of await indexedDB.databases()) {
    await new Promise((onsuccess, onerror) => Object.assign(indexedDB.deleteDatabase(name!), { onsuccess, onerror }));
  }
  for (const name of (await storageBuckets()?.keys()) ?? []) await storageBuckets()!.delete(name);
  for (const name of await caches.keys()) await caches.delete(name);
  await chrome.storage.local.clear();
  await chrome.storage.session.clear();
}

/** The timed work, the same for every contestant. */
export function storageTasks(open: OpenStore): { [Name in keyof StorageTasks]: StorageTasks[Name] } {
  let opened: Promise<Store> | undefined;
  const use = (held: Held): Promise<Store> => (opened ??= open(held));
  const expectRestart = (): void => {
    if (opened) throw new Error("The background was not restarted.");
  };
  async function cold(held: Held, read: (store: Store) => Promise<Login[]>): Promise<Reading> {
    expectRestart();
    const [ms, logins] = await timed(async () => read(await use(held)));
    return { ms: ms + scriptTime, digest: digest(logins) };
  }

  return {
    async wipe() {
      expectRestart();
      await wipeExtensionStorage();
    },

    async import(held) {
      const store = await use(held);
      // Making the key and the database is no part of an import.
      await store.list();
      const all = entries(held);
      const [ms] = await timed(() => store.import(all));
      return ms;
    },

    async find(held, origins) {
      const store = await use(held);
      const find = (origin: string): Promise<Login[]> => store.find(origin);
      const [, found] = await timedEach(origins, find, RUN_LIMIT / 4);
      const ms = await meanOfPasses(origins.slice(0, found.length), find);
      return { ms, count: found.length, digest: digest(found.flat()) };
    },

    async idOf(held, index) {
      const [login] = await lookUp(await use(held), entries(held, index, 1));
      return login!.id;
    },

    async write(held) {
      const store = await use(held);
      const wanted = entries(held, held.from + held.size, Math.min(held.size, WRITES_IN_A_ROW));
      // Only the update gives a login its right password, so a later reading checks all three kinds of write.
      const drafts = wanted.map((entry) => ({ ...entry, password: `${entry.password}0` }));
      const [create, created] = await timedEach(drafts, (entry) => store.create(entry), RUN_LIMIT);
      const [update] = await timedEach([...created.keys()], (at) => store.update(created[at]!, wanted[at]!.password));
      const oldest = await lookUp(store, entries(held, held.from, created.length));
      const [remove] = await timedEach(oldest, (login) => store.remove(login));
      return { create, update, remove, count: created.length };
    },

    coldList: (held) => cold(held, (store) => store.list()),
    coldFind: (held, origin) => cold(held, (store) => store.find(origin)),
    coldGet: (held, id) => cold(held, (store) => store.get(id).then((login) => (login ? [login] : []))),
  };
}
