import { MAX_PASSWORD_LENGTH } from "./limits.js";

/** Stands for `undefined` in JSON, which would drop it: `{ origin: undefined }` must not arrive as `{}`. */
export const UNDEFINED = { $undefined: true };

/** Deeper than any argument of the API, and the end of a circular one. */
const MAX_DEPTH = 5;

/**
 * Copies a call's arguments as plain data, so that every context sees the same input and later changes to it have no
 * effect. What JSON cannot carry becomes an object that names its type, which no check accepts.
 */
export function plainCopy(value: unknown, undefinedAs?: typeof UNDEFINED, depth = 0): unknown {
  // What is cut is still past every limit, and ends in a character that no host has, so it matches nothing new.
  if (typeof value === "string") {
    return value.length > MAX_PASSWORD_LENGTH ? `${value.slice(0, MAX_PASSWORD_LENGTH)}%` : value;
  }
  if (typeof value === "boolean" || value === null || Number.isFinite(value)) return value;
  if (value === undefined || (value as typeof UNDEFINED).$undefined) return undefinedAs;
  const type = Object.prototype.toString.call(value);
  const copy = (inner: unknown): unknown => plainCopy(inner, undefinedAs, depth + 1);
  if (depth < MAX_DEPTH && Array.isArray(value)) return Array.from(value, copy);
  if (depth >= MAX_DEPTH || type !== "[object Object]") return { [type]: true };
  // Spreading keeps an own "__proto__" key as data.
  const fields: Record<string, unknown> = { ...value };
  for (const key in fields) fields[key] = copy(fields[key]);
  return fields;
}
