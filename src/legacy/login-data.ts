import { LOGIN_FIELDS } from "../logins/check.js";
import { invalid } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import type { LoginSet } from "../logins/login-set.js";
import type { PrimaryKey } from "../logins/primary-key.js";
import { newRecord, readChanges } from "../logins/record.js";
import type { LoginRecord } from "../logins/types.js";
import { contentOf, LoginInfo, METADATA, type LoginLike } from "./login-info.js";
import { asStoredAction, asStoredOrigin, hasValues, noMatchError } from "./matching.js";
import { PropertyBag } from "./property-bag.js";

const BAG_ITEMS = [
  ...LOGIN_FIELDS.filter((name) => name !== "id"),
  "guid",
  "hostname",
  "formSubmitURL",
  "timesUsedIncrement",
];

function readContent(login: LoginLike): Fields {
  if (typeof login !== "object" || login === null) throw invalid("login", "login must be a login info.");
  return contentOf(login);
}

/** Checks a login that is to be added. As in Firefox, metadata of zero is missing, and a new GUID has braces. */
export function readNewLogin(login: LoginLike): LoginRecord {
  const fields: Fields = { ...readContent(login), id: login.guid || `{${crypto.randomUUID()}}` };
  for (const name of METADATA) fields[name] = login[name] || undefined;
  return newRecord(fields, "", Date.now());
}

/** The stored login that equals this one, or would if this one were stored. */
export function findExact(set: LoginSet, login: LoginLike): LoginRecord {
  const wanted = readContent(login);
  wanted.origin = asStoredOrigin(wanted.origin);
  wanted.formActionOrigin = asStoredAction(wanted.formActionOrigin);
  if (wanted.httpRealm !== null) {
    // The vault keeps no field names with a realm.
    wanted.usernameField = "";
    wanted.passwordField = "";
  }
  const stored = set.group(wanted as PrimaryKey).find((record) => hasValues(record, wanted));
  if (!stored) throw noMatchError();
  return stored;
}

/** The second argument of `modifyLogin` as changes for `update`. */
export function readNewData(stored: LoginRecord, data: unknown): Fields {
  if (data instanceof LoginInfo) {
    // Only what differs is sent, so that an edit of another field from elsewhere is not undone.
    return Object.fromEntries(
      Object.entries(contentOf(data)).filter(([name, value]) => !hasValues(stored, { [name]: value })),
    );
  }
  const items = PropertyBag.read(data);
  if (!items) throw invalid("newLoginData", "newLoginData needs an expected interface!");
  const unknown = Object.keys(items).find((name) => !BAG_ITEMS.includes(name));
  if (unknown !== undefined) throw invalid(unknown, `Unexpected propertybag item: ${unknown}`);
  const { guid, ...changes } = items;
  return readChanges({ ...changes, id: guid });
}
