import { STAMP_ROW, storedToken, type Copy } from "../vault/copies/copy.js";
import { CopyPair } from "../vault/copies/pair.js";
import type { Rows, Slot } from "../vault/rows.js";

export function memoryCopy(stored = new Map<string, unknown>()): Copy {
  return {
    read: async (names) => names.map((name) => stored.get(name)),
    keys: async () => [...stored.keys()],
    async write(changes, { over, replaceAll }) {
      if (storedToken(stored.get(STAMP_ROW)) !== over) return false;
      if (replaceAll) stored.clear();
      for (const [name, row] of changes) {
        if (row === undefined) stored.delete(name);
        else stored.set(name, row);
      }
      return true;
    },
    erase: async () => stored.clear(),
  };
}

export function memoryRows(): Rows {
  return new CopyPair({ copies: [memoryCopy(), memoryCopy()], floor: memorySlot(), hadVault: async () => false });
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
