import { lastUpTo, TABLES, type Head, type Page } from "./page.js";

/** The pages of a vault, in the order of their keys. */
export class PageList {
  all: Page[];
  /** The number of the next new page's row. */
  nextNumber: number;

  /** A table that has no page yet, as in a new vault or one of an earlier format, gets an empty one. */
  constructor(pages: Head<unknown>["pages"] = [], nextNumber = 0) {
    this.all = pages.map(([first, number, rev, ...patches]) => ({ first, number, rev, patches }));
    this.nextNumber = nextNumber;
    for (const first of Object.values(TABLES)) {
      if (this.pageOf(first)?.first === first) continue;
      const after = this.all.findIndex((page) => page.first > first);
      this.all.splice(after < 0 ? this.all.length : after, 0, {
        first,
        number: this.nextNumber++,
        rev: 0,
        patches: [],
      });
    }
  }

  pageOf(key: string): Page {
    return this.all[this.#indexOf(key)]!;
  }

  /** The pages that can hold keys with this prefix. */
  pagesOf(prefix: string): Page[] {
    const start = this.#indexOf(prefix);
    let end = start + 1;
    while (this.all[end]?.first.startsWith(prefix)) end++;
    return this.all.slice(start, end);
  }

  /** As the head lists them. */
  describe(): Head<unknown>["pages"] {
    return this.all.map(({ first, number, rev, patches }) => [first, number, rev, ...patches]);
  }

  #indexOf(key: string): number {
    return lastUpTo(this.all, key, (page) => page.first);
  }
}
