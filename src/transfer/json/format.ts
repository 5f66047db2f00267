import type { Fields } from "../../logins/input.js";
import type { Entry, NamedValue } from "../entry.js";
import { isMark } from "../state.js";
import { isObject } from "./values.js";

/**
 * The fields of an object that are read, or known to be harmless: `"a b"` for those that need no closer look, and
 * `{ c: … }` for those with fields of their own. A list is known as each of its members is.
 */
export type Known = readonly [names: string, inner?: Record<string, Known>];

/** Another program's JSON export. */
export interface JsonFormat {
  format: string;
  /** The file's items, or undefined if it is not in this format. */
  items(root: Fields): unknown[] | undefined;
  knownInRoot: Known;
  knownInItem: Known;
  /** Marks of the trash and the archive are read for all formats alike, before this. */
  toEntries(item: Fields): Entry[];
}

const nameSets = new WeakMap<Known, Set<string>>();

function namesOf(known: Known): Set<string> {
  let names = nameSets.get(known);
  if (!names) {
    names = new Set(known[0].split(" "));
    nameSets.set(known, names);
  }
  return names;
}

/** The fields that `known` does not list, each named by its path. */
export function unknownFields(value: unknown, known: Known, path = ""): NamedValue[] {
  if (Array.isArray(value)) return value.flatMap((member) => unknownFields(member, known, path));
  if (!isObject(value)) return path ? [{ name: path, value }] : [];
  const [, inner = {}] = known;
  const names = namesOf(known);
  return Object.entries(value).flatMap(([key, member]) => {
    if (names.has(key) || (!path && isMark(key.toLowerCase()))) return [];
    const name = path ? `${path}.${key}` : key;
    return Object.hasOwn(inner, key) ? unknownFields(member, inner[key]!, name) : [{ name, value: member }];
  });
}
