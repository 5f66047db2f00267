import type { Fields } from "../../logins/input.js";
import { reasonForState } from "../state.js";

// Exports have nulls and gaps anywhere. These read a value of the wrong type as an empty one.

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function object(value: unknown): Fields {
  return isObject(value) ? value : {};
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function objects(value: unknown): Fields[] {
  return list(value).map(object);
}

export function text(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** A number that stands for a type or a state. A converter may have made text of it. NaN if it is neither. */
export function code(value: unknown): number {
  return typeof value === "number" ? value : parseInt(text(value));
}

/** The reason for leaving out an item that is marked as trashed or archived. */
export function stateOf(item: Fields): string | undefined {
  for (const [name, value] of Object.entries(item)) {
    const reason = reasonForState(name.toLowerCase(), value);
    if (reason) return reason;
  }
  return undefined;
}
