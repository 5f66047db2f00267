import { LoginsError } from "./errors.js";
import type { Fields } from "./input.js";
import { MAX_LOGINS } from "./limits.js";
import type { LoginSet } from "./login-set.js";
import { collides, sameKey } from "./primary-key.js";
import { changedRecord, sameRecord } from "./record.js";
import type { LoginRecord } from "./types.js";

function refuseCollision(set: LoginSet, record: LoginRecord, ownId?: string): void {
  const other = set.group(record).find((other) => other.id !== ownId && collides(other, record));
  if (other) throw new LoginsError("duplicate", "This login already exists.", { existingId: other.id });
}

function refuseTakenId(set: LoginSet, id: string): void {
  if (set.byId(id)) throw new LoginsError("duplicate", "specified GUID already exists", { existingId: id });
}

export function tooManyLogins(): LoginsError {
  return new LoginsError("limit", `A vault holds at most ${MAX_LOGINS} logins. Remove some, or add fewer.`, {
    field: "logins",
  });
}

/** Adds a login. An id that was made just now needs no look-up, which can cost a read of the whole vault. */
export function addRecord(set: LoginSet, record: LoginRecord, idWasSupplied: boolean): LoginRecord {
  refuseCollision(set, record);
  if (idWasSupplied) refuseTakenId(set, record.id);
  if (set.size >= MAX_LOGINS) throw tooManyLogins();
  set.replace(null, record);
  return record;
}

export function replaceRecord(set: LoginSet, stored: LoginRecord, record: LoginRecord): LoginRecord {
  if (sameRecord(stored, record)) return stored;
  refuseCollision(set, record, stored.id);
  if (record.id !== stored.id) refuseTakenId(set, record.id);
  set.replace(stored, record);
  return record;
}

/** The logins that hold this one's primary key. There are several only for a blank action. */
export function holdersOfKey(set: LoginSet, record: LoginRecord): LoginRecord[] {
  const holders = set.group(record).filter((other) => collides(other, record));
  const exact = holders.find((other) => sameKey(other, record));
  return exact ? [exact] : holders;
}

/** Gives `stored` the values in `fields`, apart from its id, primary key and history. */
export function overwriteRecord(set: LoginSet, stored: LoginRecord, fields: Fields, now: number): LoginRecord {
  const { id, origin, formActionOrigin, httpRealm, username, history, ...values } = fields;
  for (const name in values) values[name] ??= undefined;
  return replaceRecord(set, stored, changedRecord(stored, values, now));
}

/** Updates the one login with this key, or adds it. `record` is `fields`, checked. */
export function storeRecord(set: LoginSet, record: LoginRecord, fields: Fields, now: number): LoginRecord {
  const [holder, second] = holdersOfKey(set, record);
  return holder && !second ? overwriteRecord(set, holder, fields, now) : addRecord(set, record, fields.id != null);
}
