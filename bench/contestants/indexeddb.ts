import { withId, type OpenStore } from "../extension/store.js";
import { openTable } from "./database.js";

export const open: OpenStore = async () => {
  const table = await openTable(indexedDB, "logins", (database) =>
    database.createObjectStore("logins", { keyPath: "id" }).createIndex("origin", "origin"),
  );
  async function read<Result>(ask: (store: IDBObjectStore) => IDBRequest<Result>): Promise<Result> {
    const [result] = await table.read<[Result]>((store) => [ask(store)]);
    return result;
  }
  return {
    import: (entries) => table.write((store) => entries.forEach((entry) => store.put(withId(entry)))),
    list: () => read((store) => store.getAll()),
    find: (origin) => read((store) => store.index("origin").getAll(origin)),
    get: (id) => read((store) => store.get(id)),
    async create(entry) {
      const login = withId(entry);
      await table.write((store) => store.put(login));
      return login;
    },
    update: (login, password) => table.write((store) => store.put({ ...login, password })),
    remove: ({ id }) => table.write((store) => store.delete(id)),
  };
};
