import { invalid, LoginsError } from "../logins/errors.js";
import { MAX_PASSWORD_LENGTH } from "../logins/limits.js";

/** Leaves room in a username for the prefix of a note of `migrate`. */
const MAX_NAME_LENGTH = 8_000;

function toJson(value: unknown, field: string, limit: number): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(value);
  } catch {
    // A cycle or a BigInt. The engine's own message would quote the value's keys.
  }
  if (json && json.length > limit) {
    throw new LoginsError("limit", `${field} is longer than ${limit} characters as JSON.`, { field });
  }
  if (json && survivesJson(value)) return json;
  throw invalid(field, `${field} must be plain JSON, with no undefined, NaN, Date, class instance or cycle in it.`);
}

function survivesJson(value: unknown): boolean {
  const items = [value];
  for (const item of items) {
    if (item === null || typeof item === "string" || typeof item === "boolean") continue;
    if (Number.isFinite(item) && !Object.is(item, -0)) continue;
    if (typeof item !== "object") return false;

    const isArray = Array.isArray(item);
    const prototype = Object.getPrototypeOf(item);
    // A plain object of any realm has at most one prototype above it.
    if (!isArray && prototype && Object.getPrototypeOf(prototype)) return false;
    const written = isArray ? item : Object.values(item);
    // An array's one further key is its length.
    if (Reflect.ownKeys(item).length !== written.length + Number(isArray)) return false;
    for (const inner of written) items.push(inner);
  }
  return true;
}

/** JSON escapes the NUL and the lone surrogates that a login may not hold, and is never empty. */
export function toPassword(value: unknown): string {
  return toJson(value, "value", MAX_PASSWORD_LENGTH);
}

export function fromPassword(password: string | undefined): unknown {
  try {
    return password && JSON.parse(password);
  } catch {
    // Someone has typed a new value, without quotes, into the keyring or a manager.
    return password;
  }
}

/** A name with JSON's escapes, so that an ordinary one stays as it is. */
export function toUsername(name: unknown): string {
  if (typeof name !== "string") throw invalid("name", "name must be a string.");
  return toJson(name, "name", MAX_NAME_LENGTH).slice(1, -1);
}

/** Undefined for a username that `toUsername` cannot have made. */
export function fromUsername(username: string): string | undefined {
  const json = `"${username}"`;
  const name = fromPassword(json) as string;
  return JSON.stringify(name) === json ? name : undefined;
}
