import type { Entry } from "./entries.js";
import { decodedOrigin } from "./hosts.js";

/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };
const UNSPLIT_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g");
const ACCENT = /[\u0300-\u036f]/g;
/** The start of an address, up to its path. */
const BEFORE_PATH = /^([a-z][a-z\d+.-]*:\/\/[^/]+|[^/]+[.:][^/]+|[^/]+(?=\/$))(?=\/)/;

interface Searchable {
  origin: string;
  everything: string;
}

const searchables = new WeakMap<Entry, Searchable>();

/** In lower case, and without accents. */
function fold(text: string): string {
  const unaccented = text.normalize("NFKD").toLowerCase().replace(ACCENT, "");
  return unaccented.replace(UNSPLIT_LETTER, (letter) => PLAIN_LETTERS[letter]!);
}

function searchableOf(entry: Entry): Searchable {
  let searchable = searchables.get(entry);
  if (!searchable) {
    const origin = fold(`${entry.origin} ${decodedOrigin(entry.origin)}`);
    searchable = { origin, everything: `${origin} ${fold(`(${entry.httpRealm ?? ""}) ${entry.username}`)}` };
    searchables.set(entry, searchable);
  }
  return searchable;
}

/** A pasted address finds its site, whatever its path. */
function matcherFor(word: string): (searchable: Searchable) => boolean {
  const address = BEFORE_PATH.exec(word)?.[0];
  return ({ origin, everything }) => everything.includes(word) || (address !== undefined && origin.includes(address));
}

/** The entries that hold every word of the search, in their origin, realm or username. Passwords are not searched. */
export function filterEntries(entries: Entry[], search: string): Entry[] {
  const matchers = fold(search).match(/\S+/g)?.map(matcherFor);
  if (!matchers) return entries;
  return entries.filter((entry) => matchers.every((matches) => matches(searchableOf(entry))));
}
