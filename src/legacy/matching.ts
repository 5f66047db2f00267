import { LoginsError } from "../logins/errors.js";
import { normalizeAction, normalizeOrigin } from "../logins/origin.js";

/** Whether `item` has each of the wanted values. Unlike in a query of the public API, nothing is a wildcard. */
export function hasValues(item: object, wanted: object): boolean {
  return Object.entries(wanted).every(([name, value]) => item[name as keyof object] === value);
}

/** An origin as the vault would store it. What has no origin stays as it is, and so equals nothing stored. */
export function asStoredOrigin<Value>(value: Value): Value | string {
  return (typeof value === "string" && normalizeOrigin(value)) || value;
}

export function asStoredAction<Value>(value: Value): Value | string {
  return (typeof value === "string" && normalizeAction(value)) || value;
}

export function noMatchError(): LoginsError {
  return new LoginsError("notFound", "No matching logins");
}
