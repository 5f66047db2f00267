// Divides a contestant's time by watching IndexedDB from outside. That costs a little, so it has extensions of its own.
import type { Part } from "../names.js";
import { storageTasks, type StorageTasks } from "./storage-tasks.js";
import type { OpenStore } from "./store.js";

export type Parts = Partial<Record<Part, number>>;

export interface PartsTasks {
  /** Of the last `write` or `coldFind`. */
  parts(): Promise<Parts>;
}

/** Calls `onCall` with what each call of a method gives. */
function watch<Made>(prototype: object, method: string, onCall: (made: Made) => void): void {
  const original = Reflect.get(prototype, method);
  Reflect.set(prototype, method, function (this: unknown, ...args: unknown[]) {
    const made = original.apply(this, args);
    onCall(made);
    return made;
  });
}

/** When things last happened, and for how long at least one write transaction has been open. */
function watchIndexedDb(): { opened: number; read: number; writing: number } {
  const times = { opened: 0, read: 0, writing: 0 };
  const note = (time: "opened" | "read") => (request: IDBRequest) =>
    request.addEventListener("success", () => (times[time] = performance.now()));
  watch(IDBFactory.prototype, "open", note("opened"));
  watch(IDBObjectStore.prototype, "get", note("read"));
  watch(IDBObjectStore.prototype, "getAll", note("read"));

  let unfinished = 0;
  let start = 0;
  watch<IDBTransaction>(IDBDatabase.prototype, "transaction", (transaction) => {
    if (transaction.mode !== "readwrite") return;
    if (unfinished++ === 0) start = performance.now();
    transaction.addEventListener("complete", () => {
      if (--unfinished === 0) times.writing += performance.now() - start;
    });
  });
  return times;
}

export function partsTasks(open: OpenStore): Record<string, (...args: never[]) => Promise<unknown>> {
  const times = watchIndexedDb();
  let setUp = 0;
  let answered = 0;
  let parts: Parts = {};
  const tasks = storageTasks(async (held) => {
    const opening = open(held);
    setUp = performance.now();
    const store = await opening;
    return { ...store, find: (origin) => store.find(origin).finally(() => (answered = performance.now())) };
  });

  const write: StorageTasks["write"] = async (held) => {
    times.writing = 0;
    const means = await tasks.write(held);
    const transactions = times.writing / (3 * means.count);
    parts = { transactions, "other work": (means.create + means.update + means.remove) / 3 - transactions };
    return means;
  };

  const coldFind: StorageTasks["coldFind"] = async (held, origin) => {
    const reading = await tasks.coldFind(held, origin);
    const { opened, read } = times;
    parts = {
      "set-up": reading.ms - (answered - setUp),
      opening: opened - setUp,
      reading: read - opened,
      answering: answered - read,
    };
    return reading;
  };

  return { ...tasks, write, coldFind, parts: async () => parts };
}
