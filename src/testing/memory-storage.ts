import type { Rows, Slot } from "../vault/rows.js";

export function memoryRows(stored = new Map<string, unknown>()): Rows {
  return {
    read: async (keys) => keys.map((key) => stored.get(key)),
    keys: async () => [...stored.keys()],
    async write(changes, replaceAll) {
      if (replaceAll) stored.clear();
      for (const [key, row] of changes) {
        if (row === undefined) stored.delete(key);
        else stored.set(key, row);
      }
    },
    destroy: async () => stored.clear(),
  };
}

export function memorySlot<Value>(): Slot<Value> {
  let stored: Value | undefined;
  return {
    get: async () => structuredClone(stored),
    async set(value) {
      stored = structuredClone(value);
    },
  };
}
