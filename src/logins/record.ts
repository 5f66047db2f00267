import { checkHistory, checkLogin, LOGIN_FIELDS } from "./check.js";
import { readCount, readFields, type Fields } from "./input.js";
import { MAX_HISTORY } from "./limits.js";
import { justAfter, replacementTime } from "./lineage.js";
import { isSecret } from "./reserved.js";
import type { Login, LoginRecord } from "./types.js";

const INPUT_FIELDS = [...LOGIN_FIELDS, "history"];
const CHANGE_FIELDS = [...LOGIN_FIELDS, "timesUsedIncrement"];

export function readLoginInput(input: unknown): Fields {
  return readFields(input, "login", INPUT_FIELDS);
}

export function readChanges(changes: unknown): Fields {
  return readFields(changes, "changes", CHANGE_FIELDS);
}

/** Checks a new login and fills in what it leaves out. `ownOrigin` stands in for an absent `origin` key. */
export function newRecord(fields: Fields, ownOrigin: string, now: number): LoginRecord {
  return checkLogin(
    {
      id: fields.id ?? crypto.randomUUID(),
      origin: "origin" in fields ? fields.origin : ownOrigin,
      formActionOrigin: fields.formActionOrigin,
      httpRealm: fields.httpRealm,
      username: fields.username,
      password: fields.password,
      usernameField: fields.usernameField,
      passwordField: fields.passwordField,
      timeCreated: fields.timeCreated ?? now,
      timeLastUsed: fields.timeLastUsed ?? now,
      timePasswordChanged: fields.timePasswordChanged ?? now,
      timesUsed: fields.timesUsed ?? 1,
    },
    fields.history === undefined ? [] : checkHistory(fields.history),
  );
}

/** The record after `changes`, checked. A replaced password goes into the history. */
export function changedRecord(stored: LoginRecord, changes: Fields, now: number): LoginRecord {
  const fields: Fields = { ...stored };
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined || name === "origin") fields[name] = value;
  }
  if (changes.timesUsedIncrement !== undefined) {
    fields.timesUsed =
      readCount(fields.timesUsed, "timesUsed") + readCount(changes.timesUsedIncrement, "timesUsedIncrement");
  }
  if (fields.password === stored.password) return checkLogin(fields, stored.history);
  if (fields.timePasswordChanged === stored.timePasswordChanged) fields.timePasswordChanged = now;
  const history = [{ password: stored.password, replacedAt: replacementTime(stored, now) }, ...stored.history];
  const record = checkLogin(fields, history.slice(0, MAX_HISTORY));
  if (isSecret(record) && record.timePasswordChanged <= stored.timePasswordChanged) {
    // With no history, only its time tells a merge that this value replaced the other, whatever the clock says.
    record.timePasswordChanged = justAfter(stored.timePasswordChanged);
  }
  return record;
}

/** The login as callers see it: a copy, without the history. */
export function toLogin(record: Login): Login {
  return {
    id: record.id,
    origin: record.origin,
    formActionOrigin: record.formActionOrigin,
    httpRealm: record.httpRealm,
    username: record.username,
    password: record.password,
    usernameField: record.usernameField,
    passwordField: record.passwordField,
    timeCreated: record.timeCreated,
    timeLastUsed: record.timeLastUsed,
    timePasswordChanged: record.timePasswordChanged,
    timesUsed: record.timesUsed,
  };
}

/** The record with nothing but its own fields. */
export function bareRecord(record: LoginRecord): LoginRecord {
  return Object.assign(toLogin(record), { history: record.history });
}

export function sameLogin(a: Login, b: Login): boolean {
  return LOGIN_FIELDS.every((field) => a[field] === b[field]);
}

export function sameHistory({ history: a }: LoginRecord, { history: b }: LoginRecord): boolean {
  return (
    a.length === b.length &&
    a.every((entry, index) => entry.password === b[index]?.password && entry.replacedAt === b[index].replacedAt)
  );
}

export function sameRecord(a: LoginRecord | null, b: LoginRecord | null): boolean {
  return a && b ? sameLogin(a, b) && sameHistory(a, b) : a === b;
}
