import { fnv1a } from "../../logins/fnv.js";
import { MAX_DEPTH, MAX_ENTRIES, pastLimit, tooDeep, tooManyEntries } from "../refusals.js";

// What `JSON.parse` makes of 64 MiB can take gigabytes. A real export of that size stays under these.
const MAX_CONTAINERS = 2_000_000;
const MAX_VALUES = 6_000_000;
/** An engine describes each new name of a field in a structure of its own, which is slow. */
const MAX_NAMES = 100_000;

/** The place of the quote that ends the string which starts at `start`, or the end of the text. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** Refuses JSON that is too much to parse, in one quick pass. It leaves the syntax to the parser. */
export function refuseOversizeJson(text: string): void {
  // For each container that is open around the current one, the members that it has so far.
  const outerMembers: number[] = [];
  let members = 0;
  let containers = 0;
  let values = 0;
  const names = new Set<number>();
  let stringStart = 0;
  for (let at = 0; at < text.length; at++) {
    switch (text[at]) {
      case '"':
        stringStart = at;
        at = endOfString(text, at);
        break;
      case ":":
        names.add(fnv1a(text, stringStart, at));
        stringStart = at;
        if (names.size > MAX_NAMES) throw pastLimit(`over ${MAX_NAMES} different names of fields`);
        break;
      case "{":
      case "[":
        outerMembers.push(members);
        members = 1;
        values++;
        if (outerMembers.length > MAX_DEPTH) throw tooDeep();
        if (++containers > MAX_CONTAINERS) throw pastLimit(`over ${MAX_CONTAINERS} objects and lists`);
        break;
      case "}":
      case "]":
        members = outerMembers.pop() ?? 0;
        break;
      case ",":
        if (++members > MAX_ENTRIES) throw tooManyEntries();
        if (++values > MAX_VALUES) throw pastLimit(`over ${MAX_VALUES} values`);
    }
  }
}
