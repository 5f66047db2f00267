import * as passworder from "@metamask/browser-passworder";
import { Buffer } from "buffer/index.js";
import type { Login } from "../../src/logins/types.js";
import { withId, type OpenStore } from "../extension/store.js";
import { batched } from "./batch.js";

// It expects Node's Buffer as a global.
Object.assign(globalThis, { Buffer });

const DERIVATION = { algorithm: "PBKDF2", params: { iterations: 900_000 } } as const;

/** Derived once, and kept across restarts of the background. */
async function cachedKey(): ReturnType<typeof passworder.importKey> {
  const { exported } = await chrome.storage.session.get<{ exported?: string }>("exported");
  if (exported) return passworder.importKey(exported);
  const key = await passworder.keyFromPassword("benchmark password", passworder.generateSalt(), true, DERIVATION);
  await chrome.storage.session.set({ exported: await passworder.exportKey(key) });
  return key;
}

export const open: OpenStore = async () => {
  const [key, { vault }] = await Promise.all([
    cachedKey(),
    chrome.storage.local.get<{ vault?: passworder.EncryptionResult }>("vault"),
  ]);
  let logins = vault ? await passworder.decryptWithKey<Login[]>(key, vault) : [];
  const save = batched(async () => chrome.storage.local.set({ vault: await passworder.encryptWithKey(key, logins) }));
  return {
    import(entries) {
      logins = logins.concat(entries.map(withId));
      return save();
    },
    list: async () => logins,
    find: async (origin) => logins.filter((login) => login.origin === origin),
    get: async (id) => logins.find((login) => login.id === id),
    async create(entry) {
      const login = withId(entry);
      logins.push(login);
      await save();
      return login;
    },
    update(login, password) {
      login.password = password;
      return save();
    },
    remove(login) {
      logins.splice(logins.indexOf(login), 1);
      return save();
    },
  };
};
