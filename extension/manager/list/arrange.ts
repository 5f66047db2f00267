import type { Entry } from "../../shared/entries.js";

type Compare = (a: Entry, b: Entry) => number;

const { compare } = new Intl.Collator(undefined, { numeric: true });
const bySite: Compare = (a, b) => compare(a.site, b.site) || compare(a.username, b.username);

const COMPARISONS = {
  site: bySite,
  siteReversed: (a, b) => bySite(b, a),
  username: (a, b) => compare(a.username, b.username),
  lastUsed: (a, b) => b.timeLastUsed - a.timeLastUsed,
  lastChanged: (a, b) => b.timePasswordChanged - a.timePasswordChanged,
  reused: (a, b) => (b.reusedBy?.length ?? 0) - (a.reusedBy?.length ?? 0),
} satisfies Record<string, Compare>;

export type Order = keyof typeof COMPARISONS;
export const ORDERS = Object.keys(COMPARISONS) as Order[];

export function sortEntries(entries: Entry[], order: Order): Entry[] {
  return entries.toSorted((a, b) => COMPARISONS[order](a, b) || bySite(a, b));
}

/** The entries that hold every word of the search, in their origin, realm or username. Passwords are not searched. */
export function filterEntries(entries: Entry[], search: string): Entry[] {
  // A pasted address should find its site, whatever its path.
  const words = search
    .toLowerCase()
    .replace(/(:\/\/[^\s/]+)\/\S*/g, "$1")
    .match(/\S+/g);
  if (!words) return entries;
  return entries.filter(({ origin, httpRealm, username }) => {
    const text = `${origin} (${httpRealm ?? ""}) ${username}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
