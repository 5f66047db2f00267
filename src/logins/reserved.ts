import type { Login } from "./types.js";

/**
 * A secret is one of the extension's own logins under this realm: its name is the username, and its value, as JSON, is
 * the password. So hosts, exports and backups carry it as they do any login. This is part of the stored format.
 */
export const SECRET_REALM = "webext-logins/secrets";

/** Whether a login holds a value of `webext-logins/secrets`. Such a login keeps no history. */
export function isSecret(login: Pick<Login, "origin" | "httpRealm">): boolean {
  return login.httpRealm === SECRET_REALM && login.origin.startsWith("addon:");
}

/** A second argument of `store` and `remove` that only secrets have, so that a write cannot undo one made meanwhile. */
export interface SecretCondition {
  /** The password that the secret must still have, or null if there must be none. */
  ifPassword: string | null;
}
