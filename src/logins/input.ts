import { invalid } from "./errors.js";

export type Fields = Record<string, unknown>;

const NEWER_NAME = new Map([
  ["hostname", "origin"],
  ["formSubmitURL", "formActionOrigin"],
]);

/** Reads an argument that must be an object with known keys. Older field names are given under the newer ones. */
export function readFields(value: unknown, argument: string, known: readonly string[]): Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw invalid(argument, `${argument} must be an object.`);
  }
  const fields: Fields = {};
  for (const key of Object.keys(value)) {
    const name = NEWER_NAME.get(key) ?? key;
    const given = (value as Fields)[key];
    if (!known.includes(name)) throw invalid(key, `Unexpected field: ${key.slice(0, 80)}`);
    if (fields[name] === undefined) fields[name] = given;
    else if (given !== undefined && given !== fields[name]) {
      throw invalid(name, `${name} is also given under its older name, with another value. Give only one.`);
    }
  }
  return fields;
}

export function readString(value: unknown, field: string): string {
  if (typeof value !== "string") throw invalid(field, `${field} must be a string.`);
  return value;
}

export function readBoolean(value: unknown, field: string): boolean {
  if (typeof value !== "boolean") throw invalid(field, `${field} must be true or false.`);
  return value;
}

export function readCount(value: unknown, field: string): number {
  if (!Number.isSafeInteger(value) || (value as number) < 0) {
    throw invalid(field, `${field} must be a whole number, 0 or more.`);
  }
  return value as number;
}

export function readChoice<Choice extends string>(value: unknown, field: string, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) throw invalid(field, `${field} must be one of: ${choices.join(", ")}.`);
  return value as Choice;
}
