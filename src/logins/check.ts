import { invalid, LoginsError } from "./errors.js";
import { readCount, readFields, readString, type Fields } from "./input.js";
import { MAX_HISTORY, MAX_PASSWORD_LENGTH, MAX_TEXT_LENGTH, MAX_TIME } from "./limits.js";
import { normalizeAction, normalizeOrigin } from "./origin.js";
import { isSecret } from "./reserved.js";
import type { HistoryEntry, LoginRecord } from "./types.js";

export const TEXT_FIELDS = [
  "id",
  "origin",
  "formActionOrigin",
  "httpRealm",
  "username",
  "password",
  "usernameField",
  "passwordField",
] as const;
const TIME_FIELDS = ["timeCreated", "timeLastUsed", "timePasswordChanged"] as const;
export const LOGIN_FIELDS = [...TEXT_FIELDS, ...TIME_FIELDS, "timesUsed"] as const;

/** Reads a string that is within its field's limit. */
export function readBounded(value: unknown, field: string): string {
  const text = readString(value, field);
  const limit = field === "password" ? MAX_PASSWORD_LENGTH : MAX_TEXT_LENGTH;
  if (text.length <= limit) return text;
  throw new LoginsError("limit", `${field} is longer than ${limit} characters. Shorten it.`, { field });
}

/** Checks one text value. The messages of `invalid` are Firefox's. */
export function checkText(value: unknown, field: string): string {
  if (field === "password" && typeof value !== "string") throw invalid(field, "passwords must be non-empty strings");
  const text = readBounded(value, field);
  if (text.includes("\0")) throw invalid(field, "login values can't contain nulls");
  if (/\p{Cs}/u.test(text)) throw invalid(field, "login values can't contain lone surrogates");
  if (field !== "username" && field !== "password" && /[\r\n]/.test(text)) {
    throw invalid(field, "login values can't contain newlines");
  }
  return text;
}

function checkTime(value: unknown, field: string): number {
  // Firefox takes 0 and -1, which some files use for "unknown".
  if (!Number.isInteger(value) || (value as number) < -1 || (value as number) > MAX_TIME) {
    throw invalid(field, "Can't add a login with invalid date properties.");
  }
  return value as number;
}

function checkPresence({ id, origin, username, password, httpRealm, formActionOrigin }: Fields): void {
  if (origin == null || origin === "") throw invalid("origin", "Can't add a login with a null or empty origin.");
  if (username == null) throw invalid("username", "Can't add a login with a null username.");
  if (password == null || password === "") {
    throw invalid("password", "Can't add a login with a null or empty password.");
  }
  if (httpRealm != null && formActionOrigin != null) {
    throw invalid("httpRealm", "Can't add a login with both a httpRealm and formActionOrigin.");
  }
  if (httpRealm == null && formActionOrigin == null) {
    throw invalid("httpRealm", "Can't add a login without a httpRealm or formActionOrigin.");
  }
  if (id == null || id === "") throw invalid("id", "id must not be empty. Leave it out to have one made.");
}

function needOrigin(origin: string | null, field: string): string {
  if (origin === null) throw invalid(field, `${field} must be a URL with a host, such as https://example.com.`);
  return origin;
}

function checkAction(action: string | null, origin: string): string | null {
  // Most forms post to their own origin, which has been normalised already.
  if (action === null || action === origin) return action;
  return needOrigin(normalizeAction(action), "formActionOrigin");
}

/** Applies Firefox's checks to a whole login, and then normalises its origins. */
export function checkLogin(fields: Fields, history: HistoryEntry[]): LoginRecord {
  checkPresence(fields);
  for (const field of TIME_FIELDS) checkTime(fields[field], field);
  for (const field of TEXT_FIELDS) if (fields[field] != null) checkText(fields[field], field);
  for (const field of ["usernameField", "formActionOrigin"]) {
    if (fields[field] === ".") throw invalid(field, "login values can't be periods");
  }
  const login = fields as unknown as LoginRecord;
  if (login.origin.includes(" (")) throw invalid("origin", "bad parens in origin");

  const action = login.formActionOrigin ?? null;
  const origin = needOrigin(normalizeOrigin(login.origin), "origin");
  const httpRealm = login.httpRealm ?? null;
  return {
    id: login.id,
    origin,
    formActionOrigin: checkAction(action, origin),
    httpRealm,
    username: login.username,
    password: login.password,
    usernameField: action === null ? "" : (login.usernameField ?? ""),
    passwordField: action === null ? "" : (login.passwordField ?? ""),
    timeCreated: login.timeCreated,
    timeLastUsed: login.timeLastUsed,
    timePasswordChanged: login.timePasswordChanged,
    timesUsed: readCount(login.timesUsed, "timesUsed"),
    history: isSecret({ origin, httpRealm }) ? [] : history,
  };
}

export function checkHistory(value: unknown): HistoryEntry[] {
  if (!Array.isArray(value) || value.length > MAX_HISTORY) {
    throw invalid("history", `history must be an array of at most ${MAX_HISTORY} earlier passwords.`);
  }
  return value.map((entry) => {
    const { password, replacedAt } = readFields(entry, "history", ["password", "replacedAt"]);
    return { password: checkText(password, "password"), replacedAt: checkTime(replacedAt, "replacedAt") };
  });
}

/** Checks and normalises an origin for the never-save list. */
export function checkListedOrigin(value: unknown): string {
  const text = readBounded(value, "origin");
  const origin = /[\0\r\n]/.test(text) ? null : normalizeOrigin(text);
  if (origin === null) throw invalid("origin", "Invalid origin");
  return origin;
}
