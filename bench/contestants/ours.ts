import { installLogins } from "webext-logins/background";
import type { OpenStore } from "../extension/store.js";

/** `installLogins` belongs at the top level. Here it waits for the first task, so that its work is on the clock. */
export const open: OpenStore = async () => {
  const logins = installLogins();
  return {
    import: (entries) => logins.import(entries),
    list: () => logins.search(),
    find: (origin) => logins.search({ origin }),
    get: (id) => logins.get(id),
    create: (entry) => logins.create(entry),
    update: ({ id }, password) => logins.update(id, { password }),
    remove: ({ id }) => logins.remove(id),
  };
};
