import type { Logins } from "../logins/api.js";
import type { LoginsError } from "../logins/errors.js";
import { SECRET_REALM, type SecretCondition } from "../logins/reserved.js";

// The logins that hold secrets. Each function makes one call, at once, so the API's own order of calls holds.

type ConditionalWrite = (login: object, condition?: SecretCondition) => Promise<unknown>;

export async function listUsernames(logins: Logins): Promise<string[]> {
  const found = await logins.search({ httpRealm: SECRET_REALM });
  return found.map((login) => login.username);
}

export async function readPassword(logins: Logins, username: string): Promise<string | undefined> {
  const [login] = await logins.search({ httpRealm: SECRET_REALM, username });
  return login?.password;
}

/** With no password it removes. It does nothing if there is nothing to remove, or the condition fails. */
export async function writePassword(
  logins: Logins,
  username: string,
  password: string | undefined,
  { condition, timePasswordChanged }: { condition?: SecretCondition; timePasswordChanged?: number } = {},
): Promise<void> {
  const write = (password ? logins.store : logins.remove) as ConditionalWrite;
  try {
    await write({ httpRealm: SECRET_REALM, username, password, timePasswordChanged }, condition);
  } catch (error) {
    if ((error as LoginsError).code !== "notFound") throw error;
  }
}
