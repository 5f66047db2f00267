import { entries, type Dataset, type Entry } from "../logins.js";
import type { OpenStore, Store } from "./store.js";

export interface MemoryTasks {
  prepareImport(dataset: Dataset): Promise<void>;
  import(): Promise<void>;
  count(): Promise<number>;
}

/** An import in steps, so that the process can be measured between them. */
export function memoryTasks(open: OpenStore): { [Name in keyof MemoryTasks]: MemoryTasks[Name] } {
  let store: Store;
  let toImport: Entry[];
  return {
    async prepareImport(dataset) {
      store = await open(dataset);
      await store.list();
      toImport = entries(dataset);
    },
    async import() {
      await store.import(toImport);
    },
    count: async () => (await store.list()).length,
  };
}
