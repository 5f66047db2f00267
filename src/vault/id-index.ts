import { fnv1a } from "../logins/fnv.js";
import { TABLES, type Page } from "./page.js";

/** For each page of logins, by its number, the marks of its ids. */
export type StoredIdIndex = Record<number, string>;

/** Four characters from an id's FNV-1a hash. Two ids that share a mark only cost the read of one more page. */
function markOf(id: string): string {
  const hash = fnv1a(id);
  const character = (shift: number): number => 0x30 + ((hash >>> shift) & 0x3f);
  return String.fromCharCode(character(26), character(20), character(14), character(8));
}

/** A login's tuple starts with its id. */
function marksOf(entries: Map<string, unknown>): string {
  const marks: string[] = [];
  for (const tuples of entries.values()) {
    for (const [id] of (tuples ?? []) as [string][]) marks.push(markOf(id));
  }
  return marks.join("");
}

/** Tells which pages may hold an id, so that a lookup reads those alone. A page that it does not know may hold any. */
export class IdIndex {
  readonly #marks: StoredIdIndex;

  constructor(marks: StoredIdIndex = {}) {
    this.#marks = marks;
  }

  candidates(pages: Page[], id: string): Page[] {
    const mark = markOf(id);
    return pages.filter(({ number }) => this.#marks[number]?.includes(mark) ?? true);
  }

  /** The index after a fold at `rev`, which patched some pages and rewrote others. */
  after(pages: Page[], rev: number, patched: Map<Page, Map<string, unknown>>): IdIndex {
    const marks: StoredIdIndex = {};
    for (const page of pages.filter(({ first }) => first.startsWith(TABLES.logins))) {
      const known = page.rev && page.rev !== rev ? this.#marks[page.number] : undefined;
      const patch = patched.get(page);
      if (known !== undefined) marks[page.number] = patch ? known + marksOf(patch) : known;
      else if (page.entries && !page.damaged) marks[page.number] = marksOf(page.entries);
    }
    return new IdIndex(marks);
  }

  toJSON(): StoredIdIndex {
    return this.#marks;
  }
}
