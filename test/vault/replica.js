import { Service } from "../../src/background/service.js";
import { exchange } from "../../src/sync/exchange.js";
import { memorySlot } from "../../src/testing/memory-storage.js";
import { Session } from "../../src/vault/session.js";

/** Rows with no second copy to fall back on, so that damage to one is damage to both. */
function plainRows(stored) {
  async function write(changes) {
    for (const [name, row] of changes) {
      if (row === undefined) stored.delete(name);
      else stored.set(name, row);
    }
  }
  return {
    copies: 2,
    read: async (names) => names.map((name) => stored.get(name)),
    keys: async () => [...stored.keys()],
    write,
    replace: (rows) => (stored.clear(), write(rows)),
    destroy: async () => stored.clear(),
    check: async () => {},
  };
}

/** One browser profile in memory, whose rows a test can read and damage, and whose background it can restart. */
export function createReplica({ protection = "device", idle, keyring } = {}) {
  const stored = new Map();
  const rows = plainRows(stored);
  const note = memorySlot();
  const watchedWrite = (write) => (changes) => {
    const failure = replica.failNextWrite;
    replica.failNextWrite = null;
    replica.writes.push([...changes.keys()]);
    return failure ? Promise.reject(failure) : write(changes);
  };
  const replica = {
    stored,
    sessionSlot: memorySlot(),
    reads: [],
    writes: [],
    failNextWrite: null,
    restart() {
      const watched = {
        ...rows,
        read: (keys) => (replica.reads.push(...keys), rows.read(keys)),
        readUnchecked: (keys) => watched.read(keys),
        write: watchedWrite(rows.write),
        replace: watchedWrite(rows.replace),
      };
      const session = new Session(replica.sessionSlot, idle);
      replica.service = new Service({
        addonId: "test",
        platform: { rows: watched, note, session, protection, keyring },
      });
      replica.logins = replica.service.api;
    },
    restartBrowser() {
      replica.sessionSlot = memorySlot();
      replica.restart();
    },
    sync: (request) => exchange(replica.service.queue, request, false),
    /** Moves the journal into the pages, by a change that is too long for it, and takes that change back. */
    async fold() {
      for (const filler of ["x".repeat(20_000), undefined]) {
        await replica.service.queue.run(async ({ store }) => {
          await store.loadKeys(["Sfiller"]);
          store.set("Sfiller", filler);
        });
      }
    },
    rowNames: (prefix) => [...stored.keys()].filter((name) => name.startsWith(prefix)),
    flipByte(name) {
      const data = stored.get(name).data.slice(0);
      new Uint8Array(data)[5] ^= 1;
      stored.set(name, { ...stored.get(name), data });
    },
    /** Every login with its history, in a fixed order. */
    async dump() {
      const all = (await replica.logins.search()).sort((a, b) => (a.id < b.id ? -1 : 1));
      return Promise.all(all.map(async (login) => ({ ...login, history: await replica.logins.getHistory(login.id) })));
    },
  };
  replica.restart();
  return replica;
}

export const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => ({
    origin: `https://site${from + index}.example`,
    formActionOrigin: "",
    username: `user${from + index}`,
    password: `password-${from + index}`,
  }));

export const outcome = (promise) =>
  promise.then(
    (value) => ({ value }),
    (error) => ({ code: error.code }),
  );
