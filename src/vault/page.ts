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
  damaged?: boolean;
}

/** The authenticated list of pages, which makes a missing or stale one noticed. */
export interface Head<Meta> {
  rev: number;
  /** The number of the next new page. */
  nextSlot: number;
  pages: [first: string, number: number, rev: number, ...patches: number[]][];
  /** Only in format 1. Since then the journal holds it. */
  meta?: Meta;
}

export function applyEntries(target: Map<string, unknown>, entries: Iterable<Entry>): void {
  for (const [key, value] of entries) {
    if (value == null) target.delete(key);
    else target.set(key, value);
  }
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
