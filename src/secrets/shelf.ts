import type { Logins } from "../logins/api.js";
import type { LoginsError } from "../logins/errors.js";
import { SECRET_REALM, type SecretCondition } from "../logins/reserved.js";

type ConditionalWrite = (login: object, condition?: SecretCondition) => Promise<unknown>;

/** The logins that hold secrets. Each step is one call, sent at once, so the API's own order of calls holds. */
export interface Shelf {
  usernames(): Promise<string[]>;
  read(username: string): Promise<string | undefined>;
  /** With no password it removes. It does nothing if there is nothing to remove, or the condition fails. */
  write(username: string, password: string | undefined, condition?: SecretCondition): Promise<void>;
}

export function openShelf(logins: Logins): Shelf {
  return {
    async usernames() {
      const found = await logins.search({ httpRealm: SECRET_REALM });
      return found.map((login) => login.username);
    },
    async read(username) {
      const [login] = await logins.search({ httpRealm: SECRET_REALM, username });
      return login?.password;
    },
    async write(username, password, condition) {
      const write = (password ? logins.store : logins.remove) as ConditionalWrite;
      try {
        await write({ httpRealm: SECRET_REALM, username, password }, condition);
      } catch (error) {
        if ((error as LoginsError).code !== "notFound") throw error;
      }
    },
  };
}
