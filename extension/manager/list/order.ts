import { compareText } from "../../shared/compare-text.js";
import type { Entry } from "../../shared/entries.js";
import type { Reuse } from "./reuse.js";

type Compare = (a: Entry, b: Entry, reuse: Reuse) => number;

/** Empty for the site's own host, so that it comes before its subdomains. */
function subdomainOf({ origin, site }: Entry): string {
  const labels = origin.replace(/^.*:\/\/(www\.)?/, "").split(".");
  return labels.slice(0, -site.split(".").length).join(".");
}

function bySite(a: Entry, b: Entry): number {
  return (
    compareText(a.site, b.site) ||
    compareText(subdomainOf(a), subdomainOf(b)) ||
    compareText(a.username, b.username) ||
    compareText(a.origin, b.origin) ||
    compareText(a.id, b.id)
  );
}

function timesReused({ fingerprint }: Entry, reuse: Reuse): number {
  return reuse.get(fingerprint)?.length ?? 0;
}

const COMPARISONS = {
  site: bySite,
  siteReversed: (a, b) => bySite(b, a),
  username: (a, b) => compareText(a.username, b.username),
  lastUsed: (a, b) => b.timeLastUsed - a.timeLastUsed,
  lastChanged: (a, b) => b.timePasswordChanged - a.timePasswordChanged,
  reused: (a, b, reuse) => timesReused(b, reuse) - timesReused(a, reuse),
} satisfies Record<string, Compare>;

export type Order = keyof typeof COMPARISONS;
export const ORDERS = Object.keys(COMPARISONS) as Order[];

interface SortOptions {
  order: Order;
  reuse: Reuse;
  /** The last result. Starting from its order, a few changes take one pass and not a whole sort. */
  previous?: Entry[];
}

export function sortEntries(entries: Entry[], { order, reuse, previous = [] }: SortOptions): Entry[] {
  const added = new Set(entries);
  const kept: Entry[] = [];
  for (const entry of previous) {
    if (added.delete(entry)) kept.push(entry);
  }
  const compareInOrder: Compare = COMPARISONS[order];
  return [...kept, ...added].sort((a, b) => compareInOrder(a, b, reuse) || bySite(a, b));
}
