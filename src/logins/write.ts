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

/** Adds a login. Only an id that the caller chose is looked up: one that was made just now cannot be taken. */
export function addRecord(set: LoginSet, record: LoginRecord, { isIdChosen }: { isIdChosen: boolean }): LoginRecord {
  refuseCollision(set, record);
  if (isIdChosen) refuseTakenId(set, record.id);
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

/** The changes that give a stored login the values of an input. Its id and history stay, and so does its key. */
export function valueChanges(fields: Fields): Fields {
  const { id, origin, formActionOrigin, httpRealm, username, history, ...values } = fields;
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
}

/** The changes that give a stored login the key of an input, as far as the input has one. */
export function keyChanges(fields: Fields): Fields {
  const changes: Fields = { username: fields.username };
  if ("origin" in fields) changes.origin = fields.origin;
  if (fields.httpRealm !== undefined || fields.formActionOrigin !== undefined) {
    const namesKind = fields.httpRealm != null || fields.formActionOrigin != null;
    // A login has a realm or an action, so to give one is to drop the other.
    const ifAbsent = namesKind ? null : undefined;
    changes.httpRealm = fields.httpRealm === undefined ? ifAbsent : fields.httpRealm;
    changes.formActionOrigin = fields.formActionOrigin === undefined ? ifAbsent : fields.formActionOrigin;
  }
  return changes;
}

/** Gives `stored` the values in `fields`, apart from its id, primary key and history. */
export function overwriteRecord(set: LoginSet, stored: LoginRecord, fields: Fields, now: number): LoginRecord {
  return replaceRecord(set, stored, changedRecord(stored, valueChanges(fields), now));
}

/** As `replaceRecord`, but an unchanged login counts as edited too, and so outlives a removal made elsewhere. */
export function storeOver(set: LoginSet, stored: LoginRecord, record: LoginRecord): LoginRecord {
  if (!sameRecord(stored, record)) return replaceRecord(set, stored, record);
  set.replace(stored, stored);
  return stored;
}

/** Updates the one login with this key, or adds it. `record` is `fields`, checked. */
export function storeRecord(set: LoginSet, record: LoginRecord, fields: Fields, now: number): LoginRecord {
  const [holder, second] = holdersOfKey(set, record);
  if (!holder || second) return addRecord(set, record, { isIdChosen: fields.id != null });
  return storeOver(set, holder, changedRecord(holder, valueChanges(fields), now));
}
