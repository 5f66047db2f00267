import type { OpenStore } from "../extension/store.js";
import { keyValueStore, type Groups } from "./key-value.js";

export const open: OpenStore = async () =>
  keyValueStore({
    keyOf: (origin) => origin,
    getMany: (keys) => chrome.storage.local.get<Groups>(keys),
    getAll: () => chrome.storage.local.get<Groups>(null),
    setMany: (groups) => chrome.storage.local.set(groups),
  });
