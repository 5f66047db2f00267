/** The fields of a query that filter nothing when undefined. An undefined `origin` or `id` is refused. */
const FILTERS = ["httpRealm", "formActionOrigin", "username", "password", "usernameField", "passwordField"];

/** An undefined filter matches every login, which is seldom what was meant. */
export function warnOfUndefined(query: unknown): void {
  for (const [field, value] of Object.entries(query ?? {})) {
    if (value === undefined && FILTERS.includes(field)) {
      console.warn(`webext-logins: ${field} is undefined in a query, so it matches every login.`);
    }
  }
}
