import { fnv1a } from "../logins/fnv.js";
import type { ChangesByPage } from "./fold.js";
import type { PageList } from "./page-list.js";
import type { PageReader } from "./page-reader.js";
import { TABLES, type IndexSupplement, type Marks, type Page } from "./page.js";
import { ID_INDEX_ROW } from "./row-names.js";

const MARK_LENGTH = 4;
/** The row is written again once the supplement has this many marks for each page, so its cost does not grow. */
const ADDED_PER_PAGE = 4;
/** More than a page can hold. Most are then of ids that have left, and the page counts as unknown until it is read. */
const MAX_MARKS = 1000;
/** Nothing is added to this: the next fold writes the row. */
const NO_ROW: IndexSupplement = { rev: 0, nextSlot: 0, added: {} };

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

export interface Fold {
  rev: number;
  /** As the fold has left it. */
  list: PageList;
  changes: ChangesByPage;
  /** The pages of this number and above are its own. */
  firstNewPage: number;
}

/** Tells which pages may hold an id, so that a lookup reads those alone. A page that it does not know may hold any. */
export class IdIndex {
  supplement: IndexSupplement;
  readonly #reader: PageReader;
  /** Undefined until it is needed. */
  #row?: Marks;

  /** With no supplement it knows of no page. */
  constructor(reader: PageReader, supplement: IndexSupplement = NO_ROW) {
    this.#reader = reader;
    this.supplement = supplement;
  }

  async candidates(list: PageList, id: string): Promise<Page[]> {
    await this.#load();
    const mark = markOf(id);
    return list.pagesOf(TABLES.logins).filter((page) => this.#known(page)?.includes(mark) ?? true);
  }

  /** Takes in a fold. Gives the row's JSON, if it is time to write that. */
  async update({ rev, list, changes, firstNewPage }: Fold): Promise<string | undefined> {
    const pages = list.pagesOf(TABLES.logins);
    const changed = new Map([...changes].map(([{ number }, entries]) => [number, entries]));
    const news = new Map<Page, Map<string, unknown>>();
    let count = Object.values(this.supplement.added).join("").length / MARK_LENGTH;
    for (const page of pages) {
      const entries = page.number >= firstNewPage ? page.entries : changed.get(page.number);
      if (entries) news.set(page, entries);
      count += entries?.size ?? 0;
    }
    if (this.supplement.rev && count <= ADDED_PER_PAGE * pages.length) {
      const { added } = this.supplement;
      for (const [{ number }, entries] of news) added[number] = (added[number] ?? "") + marksOf(entries);
      return undefined;
    }

    await this.#load();
    const row: Marks = {};
    for (const page of pages) row[page.number] = this.#marksAfter(page, news.get(page));
    this.#row = row;
    this.supplement = { rev, nextSlot: list.nextNumber, added: {} };
    return JSON.stringify(row);
  }

  #marksAfter(page: Page, news?: Map<string, unknown>): string | undefined {
    if (page.entries && !page.damaged) return marksOf(page.entries);
    const known = this.#known(page);
    if (known === undefined || known.length > MAX_MARKS * MARK_LENGTH) return undefined;
    return news ? known + marksOf(news) : known;
  }

  #known({ number }: Page): string | undefined {
    const { rev, nextSlot, added } = this.supplement;
    const inRow = rev && number >= nextSlot ? "" : this.#row![number];
    return inRow === undefined ? undefined : inRow + (added[number] ?? "");
  }

  /** The index only saves time, so one that is damaged is as good as none. */
  async #load(): Promise<void> {
    if (this.#row) return;
    const { rev } = this.supplement;
    const [row] = await this.#reader.open(rev ? [{ name: ID_INDEX_ROW, rev }] : []);
    this.#row = (row as Marks | undefined) ?? {};
    if (!row) this.supplement = NO_ROW;
  }
}
