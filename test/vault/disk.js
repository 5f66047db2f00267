import { vi } from "vitest";
import { LoginsError } from "../../src/logins/errors.js";
import { memoryCopy, memorySlot } from "../../src/testing/memory-storage.js";
import { CopyPair } from "../../src/vault/copies/pair.js";

/** Two stores that outlive any number of pairs, and can fail or crash at a chosen operation. */
export function createDisk() {
  const floor = memorySlot();
  const disk = {
    stores: [new Map(), new Map()],
    /** For each store, the operations that fail. */
    broken: [[], []],
    erased: [0, 0],
    floor,
    changesUntilCrash: Infinity,
    open() {
      vi.clearAllTimers();
      disk.changesUntilCrash = Infinity;
      const copies = disk.stores.map((store, index) => {
        const guarded = Object.entries(memoryCopy(store)).map(([name, operation]) => [
          name,
          async (...args) => {
            const isChange = name === "write" || name === "erase";
            if (isChange) disk.changesUntilCrash--;
            if (disk.changesUntilCrash < 0 || disk.broken[index].includes(name)) throw new LoginsError("storage", name);
            if (name === "erase") disk.erased[index]++;
            return operation(...args);
          },
        ]);
        return Object.fromEntries(guarded);
      });
      const set = async (value) => (disk.changesUntilCrash < 0 ? undefined : floor.set(value));
      return new CopyPair({ copies, floor: { ...floor, set }, hadVault: async () => disk.hadVault });
    },
  };
  return disk;
}

export const NAMES = ["header", "head", "journal", "a", "b", "c"];
export const ALL = ["read", "keys", "write", "erase"];
export const rowsOf = (object) => new Map(Object.entries(object));
export const contentOf = async (pair) =>
  Object.fromEntries((await pair.read(NAMES)).map((row, at) => [NAMES[at], row]));
export const filled = (value) => Object.fromEntries(NAMES.map((name) => [name, value]));

export async function filledDisk() {
  const disk = createDisk();
  await disk.open().replace(rowsOf(filled("first")));
  disk.hadVault = true;
  return disk;
}
