import { invalid, LoginsError } from "../logins/errors.js";
import { MAX_PASSWORD_LENGTH } from "../logins/limits.js";
import { checkType } from "./check-type.js";

/** Leaves room in a username for the prefix that `migrate` gives a leftover. */
const MAX_NAME_LENGTH = 8_000;

/**
 * A key that `migrate` leaves in storage is a leftover, and gets a login that says what became of its value. So a later start
 * neither brings back a secret that was removed since, nor removes a value that the vault has never held.
 * The prefix is no escape of JSON's, so no secret's username has it.
 */
export const LEFTOVER_PREFIX = "\\left ";

type Container = Record<string | symbol, unknown>;

/** Whether `parsed`, which is what JSON made of `given`, lacks nothing of it. */
function isSame(given: unknown, parsed: unknown): boolean {
  if (Object(given) !== given) return Object.is(given, parsed);
  // A plain object of any realm has at most one prototype above it.
  const prototype = Object.getPrototypeOf(given) ?? given;
  if (!Array.isArray(given) && Object.getPrototypeOf(prototype)) return false;
  const keys = Reflect.ownKeys(given as Container);
  if (keys.length !== Reflect.ownKeys(parsed as Container).length) return false;
  return keys.every((key) => isSame((given as Container)[key], (parsed as Container)[key]));
}

function exactJson(value: unknown): string | undefined {
  try {
    const json = JSON.stringify(value);
    if (isSame(value, JSON.parse(json))) return json;
  } catch {
    // A cycle, a BigInt, or an object that became a string. The engine's own message would quote the value's keys.
  }
  return undefined;
}

function toJson(value: unknown, field: string, limit: number): string {
  const json = exactJson(value);
  if (!json) throw invalid(field, `${field} must be plain JSON: no undefined, NaN, Date or class.`);
  if (json.length > limit) throw new LoginsError("limit", `${field} is over ${limit} characters as JSON.`, { field });
  return json;
}

/** JSON escapes the NUL and the lone surrogates that a login may not hold, and is never empty. */
export function toPassword(value: unknown): string {
  return toJson(value, "value", MAX_PASSWORD_LENGTH);
}

export function fromPassword(password: string | undefined): unknown {
  try {
    return JSON.parse(password!);
  } catch {
    // There is none, or someone has typed a new value, without quotes, into the keyring or a manager.
    return password;
  }
}

/** A name with JSON's escapes, so that an ordinary one stays as it is. */
export function toUsername(name: unknown): string {
  checkType(name, "name", "string");
  return toJson(name, "name", MAX_NAME_LENGTH).slice(1, -1);
}

/** Undefined for a username that `toUsername` cannot have made. */
export function fromUsername(username: string): string | undefined {
  const json = `"${username}"`;
  const name = fromPassword(json) as string;
  return JSON.stringify(name) === json ? name : undefined;
}

/** The name of the secret that a login under the realm belongs to, whether it holds the value or is a leftover. */
export function ownerOf(username: string): string {
  const escaped = username.startsWith(LEFTOVER_PREFIX) ? username.slice(LEFTOVER_PREFIX.length) : username;
  return fromUsername(escaped) ?? username;
}
