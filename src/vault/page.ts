import type { SealedRow } from "./cipher.js";

/** A key's first character names its table. No page holds keys of two tables. */
export const TABLES = { disabled: "D", logins: "L", outbox: "P", roaming: "R", settings: "S" } as const;

/** In a patch, a null value removes the key. */
export type Entry = [key: string, value: unknown];
export type Patch = [number: number, entries: Entry[]][];

/** A run of keys, from `first` up to the next page's. */
export interface Page {
  first: string;
  number: number;
  /** The commit that wrote its row, or 0 if it has none. */
  rev: number;
  /** The later commits whose patch rows hold changes to it. */
  patches: number[];
  /** Once read. Of a damaged page, what could be read. */
  entries?: Map<string, unknown>;
  /** The keys of `entries` in order, from a scan until the next change. */
  sortedKeys?: string[];
  damaged?: boolean;
}

/** For each page of logins, by its number, the marks of its ids. */
export type Marks = Record<number, string | undefined>;

/** The head's part of the index of ids. The index's row grows with the vault, so most folds of a large one write only this. */
export interface IndexSupplement {
  /** The fold that wrote the row, or 0 if there is none. */
  rev: number;
  /** The pages of this number and above were made since. */
  nextSlot: number;
  /** The ids that have come to each page since. */
  added: Marks;
}

/** The authenticated list of pages, which makes a missing or stale one noticed. */
export interface Head<Meta> {
  rev: number;
  /** The number of the next new page. */
  nextSlot: number;
  pages: [first: string, number: number, rev: number, ...patches: number[]][];
  /** If it is absent, the index's row was written along with this head. */
  ids?: IndexSupplement;
  /** Only in format 1. Since then the journal holds it. */
  meta?: Meta;
}

/** The `rev` of some rows, by their names. */
export type RowRevisions = Record<string, number>;

export interface HeadRow extends SealedRow {
  /** The pages and patches that it lists, in the clear, so that a locked vault shows whether a copy has them all. */
  needs?: RowRevisions;
}

export function applyEntries(target: Map<string, unknown>, entries: Iterable<Entry>): void {
  for (const [key, value] of entries) {
    if (value == null) target.delete(key);
    else target.set(key, value);
  }
}

/** `undefined` removes the key. */
export function setEntry(page: Page, key: string, value: unknown): void {
  page.sortedKeys = undefined;
  applyEntries(page.entries!, [[key, value]]);
}

/** The place of the last item that is not after `key`, or 0 if all are. */
export function lastUpTo<Item>(sorted: Item[], key: string, keyOf: (item: Item) => string): number {
  let low = 0;
  let high = sorted.length;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (keyOf(sorted[middle]!) <= key) low = middle;
    else high = middle;
  }
  return low;
}

/** Visits a loaded page's entries whose keys start with `prefix`. */
export function scanPage(page: Page, prefix: string, visit: (value: unknown, key: string) => void): void {
  const entries = page.entries!;
  // That is a whole table.
  if (prefix.length <= 1) return entries.forEach(visit);
  page.sortedKeys ??= [...entries.keys()].sort();
  const keys = page.sortedKeys;
  let index = lastUpTo(keys, prefix, String);
  if (keys[index]! < prefix) index++;
  for (; keys[index]?.startsWith(prefix); index++) visit(entries.get(keys[index]!), keys[index]!);
}

/** Chromium moves values over 64 KiB to files of their own, which is slow. */
const MAX_PAGE_LENGTH = 40_000;
const SPLIT_LENGTH = 24_000;

interface Piece {
  first: string;
  entries: Map<string, unknown>;
  json: string;
}

/** The shortest text that sorts after `left` and not after `right`, which keeps the head small. */
function separator(left: string, right: string): string {
  let shared = 0;
  while (left[shared] === right[shared]) shared++;
  return right.slice(0, shared + 1);
}

/** Serialises a page, as several if it has grown too long. */
export function* splitPage(first: string, entries: Map<string, unknown>): Generator<Piece> {
  // More entries than this cannot fit, so the attempt would be wasted.
  if (entries.size < MAX_PAGE_LENGTH / 20) {
    const json = JSON.stringify([...entries]);
    if (json.length <= MAX_PAGE_LENGTH) return yield { first, entries, json };
  }
  let piece = { first, entries: new Map<string, unknown>() };
  let texts: string[] = [];
  let length = 0;
  let lastKey = "";
  for (const key of [...entries.keys()].sort()) {
    const text = JSON.stringify([key, entries.get(key)]);
    if (texts.length && length + text.length > SPLIT_LENGTH) {
      yield { ...piece, json: `[${texts.join()}]` };
      piece = { first: separator(lastKey, key), entries: new Map() };
      texts = [];
      length = 0;
    }
    piece.entries.set(key, entries.get(key));
    texts.push(text);
    length += text.length;
    lastKey = key;
  }
  yield { ...piece, json: `[${texts.join()}]` };
}
