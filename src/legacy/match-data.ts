import { invalid } from "../logins/errors.js";
import { readFields, type Fields } from "../logins/input.js";
import { schemeOf } from "../logins/origin.js";
import type { Login, LoginQuery } from "../logins/types.js";
import { TEXT_FIELDS } from "../logins/check.js";
import { METADATA } from "./login-info.js";
import { hasValues } from "./matching.js";
import { PropertyBag } from "./property-bag.js";

const CRITERIA = [...TEXT_FIELDS.filter((name) => name !== "id"), ...METADATA, "guid"];
const OPTIONS = ["schemeUpgrades", "acceptDifferentSubdomains"];

/** One of the login manager's searches: a query of the public API, and a test of what that cannot ask for. */
export interface Search {
  query: LoginQuery;
  keep(login: Login): boolean;
}

/** Firefox finds nothing for an origin that is not a URL, where the public API refuses it. */
function isUnstorable({ origin, formActionOrigin }: Fields): boolean {
  return [origin, formActionOrigin || null].some((url) => typeof url === "string" && !schemeOf(url));
}

/** Reads the argument of `searchLogins`. */
export function readMatchData(matchData: unknown): Search {
  const items = PropertyBag.read(matchData);
  if (!items) throw invalid("matchData", "matchData must be a property bag or an object.");
  const { guid, ...query } = readFields(items, "matchData", [...CRITERIA, ...OPTIONS]);
  if ("guid" in items) return { query: { id: guid as string }, keep: () => true };
  if (isUnstorable(query)) return { query: { limit: 0 }, keep: () => false };

  const criteria = CRITERIA.filter((name) => name in query);
  if (query.formActionOrigin === "" && criteria.length > 1) delete query.formActionOrigin;
  const metadata: Fields = {};
  for (const name of METADATA) {
    if (name in query) metadata[name] = query[name];
    delete query[name];
  }
  return { query, keep: (login) => hasValues(login, metadata) };
}

/** Reads the arguments of `findLogins` and `countLogins`: `""` matches anything, and null only null. */
export function readFindArguments([origin = null, formActionOrigin = null, httpRealm = null]: unknown[]): Search {
  const criteria = Object.entries({ origin, formActionOrigin, httpRealm }).filter(([, value]) => value !== "");
  return readMatchData(Object.fromEntries(criteria));
}
