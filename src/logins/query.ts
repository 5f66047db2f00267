import { TEXT_FIELDS } from "./check.js";
import { invalid, LoginsError } from "./errors.js";
import { readBoolean, readChoice, readCount, readFields, readString, type Fields } from "./input.js";
import { normalizeAction, normalizeOrigin, schemeOf, splitOrigin } from "./origin.js";
import type { BaseDomain, Login, SortKey } from "./types.js";
import { warnOfUndefined } from "./undefined-filter.js";

const SORT_KEYS: SortKey[] = ["origin", "username", "timeLastUsed", "timePasswordChanged"];
const OPTIONS = ["schemeUpgrades", "acceptDifferentSubdomains", "text", "sortBy", "limit", "offset", "skipDamaged"];
const QUERY_FIELDS = [...TEXT_FIELDS, ...OPTIONS];

export interface Query {
  /** The wanted origin, normalised. */
  origin?: string;
  /** If known, the only origins that a match can have, so that the rest need not be read. */
  origins?: string[];
  id?: string;
  skipDamaged: boolean;
  /** Filters, sorts and pages logins that are given oldest first. */
  select<Found extends Login>(logins: Found[]): Found[];
}

interface Leeway {
  upgrades: boolean;
  baseDomain?: BaseDomain;
}

/** A URL without an origin, such as an `about:blank` tab's, is kept as it is, and so finds nothing. */
function readWanted(value: string, field: string): string {
  const origin = field === "origin" ? normalizeOrigin(value) : normalizeAction(value);
  if (origin === null && !schemeOf(value)) throw invalid(field, `${field} must be a URL, such as https://example.com.`);
  return origin ?? value;
}

function exactOrigins(wanted: string, { upgrades }: Leeway): string[] {
  if (!upgrades || !wanted.startsWith("https:")) return [wanted];
  const downgraded = normalizeOrigin(wanted.replace("https:", "http:"));
  if (!downgraded) return [wanted];
  if (splitOrigin(wanted)?.port) return [wanted, downgraded];
  // Port 443 is implied under https, but is written out under http.
  return [wanted, downgraded, `${downgraded}:443`];
}

function originTest(wanted: string, leeway: Leeway): (stored: string) => boolean {
  const { upgrades, baseDomain } = leeway;
  const exact = exactOrigins(wanted, leeway);
  const target = splitOrigin(wanted);
  const site = target && baseDomain?.(target.host);
  return (stored) => {
    if (exact.includes(stored)) return true;
    if (!site || !stored.includes(site)) return false;
    const candidate = splitOrigin(stored);
    if (!candidate || baseDomain?.(candidate.host) !== site) return false;
    return candidate.scheme === target.scheme || (upgrades && candidate.scheme === "http" && target.scheme === "https");
  };
}

function fieldTest(field: (typeof TEXT_FIELDS)[number], wanted: unknown, leeway: Leeway): (login: Login) => boolean {
  if (wanted === null || (field !== "origin" && field !== "formActionOrigin")) {
    return (login) => login[field] === wanted;
  }
  const test = originTest(wanted as string, leeway);
  return ({ [field]: stored }) => stored === "" || (stored !== null && test(stored));
}

function comparator(key: SortKey): (a: Login, b: Login) => number {
  if (key !== "origin" && key !== "username") return (a, b) => b[key] - a[key];
  // A fixed locale gives every browser the same order.
  const { compare } = new Intl.Collator("en");
  return (a, b) => compare(a[key], b[key]);
}

function readLeeway(fields: Fields, baseDomain?: BaseDomain): Leeway {
  const { schemeUpgrades = false, acceptDifferentSubdomains = false } = fields;
  const upgrades = readBoolean(schemeUpgrades, "schemeUpgrades");
  if (!readBoolean(acceptDifferentSubdomains, "acceptDifferentSubdomains")) return { upgrades };
  if (baseDomain) return { upgrades, baseDomain };
  throw new LoginsError(
    "unsupported",
    "acceptDifferentSubdomains needs the baseDomain option of installLogins. Import it from webext-logins/public-suffix.",
  );
}

/** Checks a query and prepares it for use. */
export function readQuery(input: unknown = {}, baseDomain?: BaseDomain): Query {
  const fields = readFields(input, "query", QUERY_FIELDS);
  const leeway = readLeeway(fields, baseDomain);
  warnOfUndefined(fields);
  const tests: ((login: Login) => boolean)[] = [];
  for (const field of TEXT_FIELDS) {
    if (fields[field] === undefined) {
      if ((field === "origin" || field === "id") && field in fields) {
        throw invalid(field, `${field} is undefined. Leave the key out to match every ${field}.`);
      }
      continue;
    }
    if (fields[field] !== null) {
      const text = readString(fields[field], field);
      if (field === "origin" || field === "formActionOrigin") fields[field] = readWanted(text, field);
    }
    tests.push(fieldTest(field, fields[field], leeway));
  }
  if (fields.text !== undefined) {
    const text = readString(fields.text, "text").toLowerCase();
    tests.push((login) =>
      [login.origin, login.username, login.httpRealm].some((value) => value?.toLowerCase().includes(text)),
    );
  }

  const { sortBy, offset = 0, limit, skipDamaged = false } = fields;
  const compare = sortBy === undefined ? undefined : comparator(readChoice(sortBy, "sortBy", SORT_KEYS));
  const start = readCount(offset, "offset");
  const end = limit === undefined ? undefined : start + readCount(limit, "limit");
  const origin = (fields.origin as string | null) ?? undefined;
  return {
    origin,
    origins: origin === undefined || leeway.baseDomain ? undefined : exactOrigins(origin, leeway),
    id: (fields.id as string | null) ?? undefined,
    skipDamaged: readBoolean(skipDamaged, "skipDamaged"),
    select(logins) {
      const found = logins.filter((login) => tests.every((test) => test(login)));
      return (compare ? found.sort(compare) : found).slice(start, end);
    },
  };
}
