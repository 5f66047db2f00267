import { installLogins } from "webext-logins/background";
import { connectSecrets } from "webext-logins/secrets";
import type { Login } from "../../src/logins/types.js";
import type { OpenStore } from "../extension/store.js";
import { keyValueStore, type Groups } from "./key-value.js";

/** A secret for each origin, so that a lookup is one `secrets.get`. */
export const open: OpenStore = async () => {
  const secrets = connectSecrets(installLogins());

  async function getMany(names: string[]): Promise<Groups> {
    const groups: Groups = {};
    for (const name of names) groups[name] = (await secrets.get<Login[]>(name)) ?? [];
    return groups;
  }

  return keyValueStore({
    keyOf: (origin) => origin,
    getMany,
    getAll: async () => getMany(await secrets.keys()),
    setMany: (groups) => Promise.all(Object.entries(groups).map(([name, group]) => secrets.set(name, group))),
  });
};
