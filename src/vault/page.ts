export const HEAD_ROW = "head";
export const pageRow = (slot: number): string => `page-${slot}`;
export const patchRow = (rev: number): string => `patch-${rev}`;

/** A key's first character names its table. No page holds keys of two tables. */
export const TABLES = { disabled: "D", logins: "L", outbox: "P", roaming: "R", settings: "S" } as const;

/** In a patch, a null value removes the key. */
export type Entry = [key: string, value: unknown];
export type Patch = [slot: number, entries: Entry[]][];

/** A run of keys, from `first` up to the next page's. */
export interface Page {
  first: string;
  slot: number;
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
  nextSlot: number;
  pages: [first: string, slot: number, rev: number, ...patches: number[]][];
  meta: Meta;
}

export function emptyPages(): Page[] {
  return Object.values(TABLES)
    .slice(0, 3)
    .map((first, slot) => ({ first, slot, rev: 0, patches: [], entries: new Map() }));
}

export function applyEntries(target: Map<string, unknown>, entries: Entry[]): void {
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
export function splitPage(first: string, entries: Map<string, unknown>): Piece[] {
  // More entries than this cannot fit, so the attempt would be wasted.
  if (entries.size < MAX_PAGE_LENGTH / 20) {
    const json = JSON.stringify([...entries]);
    if (json.length <= MAX_PAGE_LENGTH) return [{ first, entries, json }];
  }
  const runs: { first: string; entries: Map<string, unknown>; texts: string[]; length: number }[] = [];
  let lastKey = "";
  for (const key of [...entries.keys()].sort()) {
    const text = JSON.stringify([key, entries.get(key)]);
    let run = runs.at(-1);
    if (!run || run.length + text.length > SPLIT_LENGTH) {
      runs.push((run = { first: run ? separator(lastKey, key) : first, entries: new Map(), texts: [], length: 0 }));
    }
    run.entries.set(key, entries.get(key));
    run.texts.push(text);
    run.length += text.length;
    lastKey = key;
  }
  return runs.map(({ first, entries, texts }) => ({ first, entries, json: `[${texts.join()}]` }));
}
