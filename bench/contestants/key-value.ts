import type { Login } from "../../src/logins/types.js";
import { withId, type Store } from "../extension/store.js";

export type Groups = Record<string, Login[]>;

export interface KeyValueArea {
  keyOf(origin: string): string;
  getMany(keys: string[]): Promise<Groups>;
  getAll(): Promise<Groups>;
  setMany(groups: Groups): Promise<unknown>;
}

/** Logins in a key-value store, grouped so that a lookup by origin reads one key. */
export function keyValueStore({ keyOf, getMany, getAll, setMany }: KeyValueArea): Store {
  const list = async (): Promise<Login[]> => Object.values(await getAll()).flat();
  async function change(origin: string, edit: (group: Login[]) => Login[]): Promise<void> {
    const key = keyOf(origin);
    const groups = await getMany([key]);
    await setMany({ [key]: edit(groups[key] ?? []) });
  }
  return {
    list,
    import(entries) {
      const groups: Groups = {};
      for (const entry of entries) (groups[keyOf(entry.origin)] ??= []).push(withId(entry));
      return setMany(groups);
    },
    async find(origin) {
      const key = keyOf(origin);
      return ((await getMany([key]))[key] ?? []).filter((login) => login.origin === origin);
    },
    get: async (id) => (await list()).find((login) => login.id === id),
    async create(entry) {
      const login = withId(entry);
      await change(login.origin, (group) => [...group, login]);
      return login;
    },
    update: ({ id, origin }, password) =>
      change(origin, (group) => group.map((login) => (login.id === id ? { ...login, password } : login))),
    remove: ({ id, origin }) => change(origin, (group) => group.filter((login) => login.id !== id)),
  };
}
