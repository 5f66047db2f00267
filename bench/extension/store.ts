import type { Login } from "../../src/logins/types.js";
import type { Dataset, Entry } from "../logins.js";

/** What every contestant does. A write settles when the contestant calls it saved. */
export interface Store {
  import(entries: Entry[]): Promise<unknown>;
  list(): Promise<Login[]>;
  find(origin: string): Promise<Login[]>;
  get(id: string): Promise<Login | null | undefined>;
  create(entry: Entry): Promise<Login>;
  update(login: Login, password: string): Promise<unknown>;
  remove(login: Login): Promise<unknown>;
}

/** Opens what is stored, or an empty store. */
export type OpenStore = (dataset: Dataset) => Promise<Store>;

export function withId(entry: Entry): Login {
  return { id: crypto.randomUUID(), ...entry };
}
