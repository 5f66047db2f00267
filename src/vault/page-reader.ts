import type { RowCipher } from "./cipher.js";
import type { ChangesByPage } from "./fold.js";
import { applyEntries, type Entry, type Page, type Patch } from "./page.js";
import { pageRow, patchRow } from "./row-names.js";
import type { Rows } from "./rows.js";

/** The browser reads the next batch while this thread parses the last. The first is small, so that parsing starts soon. */
const FIRST_BATCH = 10;
const LARGEST_BATCH = 40;

/** A row, and the revision that the head says it has. */
export interface Expected {
  name: string;
  rev: number;
}

/** Reads and decrypts pages, with their patches. */
export class PageReader {
  readonly #rows: Rows;
  readonly #cipher: RowCipher;
  /** Each patch's entries, by the number of their page. Undefined for a patch that is damaged. */
  readonly #patches = new Map<number, Map<number, Entry[]> | undefined>();

  constructor(rows: Rows, cipher: RowCipher) {
    this.#rows = rows;
    this.#cipher = cipher;
  }

  /** The content of each row, or undefined if no copy has it whole and at that revision. */
  async open(expected: Expected[]): Promise<unknown[]> {
    const batches: Promise<unknown[]>[] = [];
    const unread = [...expected];
    for (let size = FIRST_BATCH; unread.length; size = Math.min(2 * size, LARGEST_BATCH)) {
      batches.push(this.#openBatch(unread.splice(0, size)));
    }
    return (await Promise.all(batches)).flat();
  }

  async #openBatch(expected: Expected[]): Promise<unknown[]> {
    const rows = await this.#rows.readUnchecked(expected.map(({ name }) => name));
    return Promise.all(
      expected.map(async ({ name, rev }, index) => {
        const content = await this.#cipher.open(name, rows[index], rev);
        return content ?? this.#cipher.open(name, (await this.#rows.read([name]))[0], rev);
      }),
    );
  }

  /** Gives each page its entries, with the journal's `recent` changes, and marks those that failed their check. */
  async fill(pages: Page[], recent: ChangesByPage): Promise<void> {
    const stored = pages.filter((page) => page.rev);
    const revs = [...new Set(pages.flatMap((page) => page.patches))].filter((rev) => !this.#patches.has(rev));
    const contents = await this.open([
      ...stored.map(({ number, rev }) => ({ name: pageRow(number), rev })),
      ...revs.map((rev) => ({ name: patchRow(rev), rev })),
    ]);
    for (const [index, rev] of revs.entries()) {
      const patch = contents[stored.length + index] as Patch | undefined;
      this.#patches.set(rev, patch && new Map(patch));
    }
    for (const page of pages) {
      const own = page.rev ? (contents[stored.indexOf(page)] as Entry[] | undefined) : [];
      const patches = page.patches.map((rev) => this.#patches.get(rev)?.get(page.number));
      const entries = new Map(own ?? (await this.#anyRevisionOf(page)));
      for (const patch of patches) applyEntries(entries, patch ?? []);
      applyEntries(entries, recent.get(page) ?? []);
      page.entries = entries;
      page.damaged = !own || patches.includes(undefined);
    }
  }

  keepOnlyPatchesOf(pages: Page[]): void {
    const inUse = new Set(pages.flatMap((page) => page.patches));
    for (const rev of this.#patches.keys()) if (!inUse.has(rev)) this.#patches.delete(rev);
  }

  /** Another revision of a page is damage, but better than nothing to someone who is reading out the rest. */
  async #anyRevisionOf({ number }: Page): Promise<Entry[] | undefined> {
    const [row] = await this.#rows.read([pageRow(number)]);
    return this.#cipher.open(pageRow(number), row);
  }
}
