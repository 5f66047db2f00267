import { invalid } from "../logins/errors.js";

/** Throws `invalid`, naming the argument, unless it has this type. */
export function checkType(value: unknown, field: string, type: "string" | "function"): void {
  if (typeof value !== type) throw invalid(field, `${field} must be a ${type}.`);
}
