import { LOGIN_FIELDS } from "../../logins/check.js";
import type { Fields } from "../../logins/input.js";
import { UNREAD, type Collector } from "../collector.js";
import { holdsValue } from "../entry.js";
import { damaged, unsupported } from "../refusals.js";
import { object, stateOf } from "./values.js";

export const OWN_FORMAT = "webext-logins";
const VERSION = 1;
const FIELDS: string[] = [...LOGIN_FIELDS, "history"];

/** One login on each line: easy to search and compare, and small enough for a full vault to be read back. */
export function writeOwnJson(logins: Fields[]): string {
  const lines = logins.map((login) => {
    const { history, ...rest } = login;
    const kept = Array.isArray(history) && history.length ? login : rest;
    return `\n${JSON.stringify(kept, [...FIELDS, "replacedAt"])}`;
  });
  return `{"format":"${OWN_FORMAT}","version":${VERSION},"logins":[${lines.join(",")}\n]}\n`;
}

/** Takes each value as it stands, with none of the guesses that other programs' files need. */
export function readOwnLogins(logins: unknown[], collector: Collector): void {
  logins.forEach((item, index) => {
    const state = stateOf(object(item));
    if (state) return collector.skip(index + 1, state, object(item).origin);
    const given = Object.entries(object(item));
    const known = given.filter(([name]) => FIELDS.includes(name));
    for (const [name, value] of given) {
      if (!FIELDS.includes(name) && holdsValue(value)) collector.warn(UNREAD, index + 1, name);
    }
    const fields = Object.fromEntries(known.filter(([, value]) => value !== null));
    collector.addLogin(index + 1, fields, fields.origin);
  });
}

export function readOwnJson({ version, logins }: Fields, collector: Collector): void {
  if (typeof version === "number" && version > VERSION) {
    throw unsupported("This file was written by a newer version of webext-logins. Update, and import it again.");
  }
  if (version !== VERSION || !Array.isArray(logins)) throw damaged("This export lacks its version or its logins.");
  readOwnLogins(logins, collector);
}
