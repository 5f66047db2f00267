import { SecureStorage } from "@plasmohq/storage/secure";
import type { OpenStore } from "../extension/store.js";
import { keyValueStore, type Groups } from "./key-value.js";

/** It derives a key for each value, so few values suit it; but one of over about 120 kB overflows its stack. */
const LOGINS_PER_KEY = 100;

export const open: OpenStore = async ({ size }) => {
  const storage = new SecureStorage({ area: "local" });
  await storage.setPassword("benchmark password");
  const keys = Array.from({ length: Math.ceil(size / LOGINS_PER_KEY) }, (_, index) => `logins-${index}`);
  const getMany = (wanted: string[]): Promise<Groups> => storage.getMany(wanted) as Promise<Groups>;
  return keyValueStore({
    keyOf(origin) {
      let hash = 0;
      for (let at = 0; at < origin.length; at++) hash = (hash * 31 + origin.charCodeAt(at)) % 1_000_003;
      return keys[hash % keys.length]!;
    },
    getMany,
    getAll: () => getMany(keys),
    setMany: (groups) => storage.setMany(groups),
  });
};
