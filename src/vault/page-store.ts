import type { RowCipher } from "./cipher.js";
import { damagedError } from "./errors.js";
import { applyEntries, emptyPages, HEAD_ROW, pageRow, patchRow, splitPage } from "./page.js";
import type { Entry, Head, Page, Patch } from "./page.js";
import type { RowChanges, Rows } from "./rows.js";
import { salvagePages } from "./salvage.js";

/** A commit that touches more pages than this writes small changes as one patch row, not as whole pages. */
const MAX_DIRECT_PAGES = 4;
const MAX_KEYS_PER_PATCH = 8;
const MAX_PATCHES_PER_PAGE = 12;
/** Bounds the ciphertext that is in memory at once. */
const PAGES_PER_READ = 128;

/**
 * An ordered map in encrypted pages, with a little metadata. Load what you need, then read and write it synchronously.
 * Values are never changed in place. After a failed commit the object must be discarded.
 */
export class PageStore<Meta> {
  meta: Meta;
  /** Whether a page has failed its check. */
  damaged = false;
  /** Whether the list of pages itself has. */
  isHeadLost = false;
  readonly #rows: Rows;
  #cipher: RowCipher;
  #pages = emptyPages();
  #rev = 0;
  #nextSlot = this.#pages.length;
  #savedMeta: Meta;
  #undo: [page: Page, key: string, before: unknown][] = [];
  /** Rows that a repair moves aside in the next commit, and the pages that it rewrites. */
  #repair?: { rows: RowChanges; pages: Page[] };

  readonly #patches = new Map<number, Map<number, Entry[]> | undefined>();

  constructor(rows: Rows, cipher: RowCipher, meta: Meta) {
    this.#rows = rows;
    this.#cipher = cipher;
    this.meta = this.#savedMeta = meta;
  }

  /** Reads the list of pages. */
  async open(): Promise<this> {
    const [row] = await this.#rows.read([HEAD_ROW]);
    const head = await this.#cipher.open<Head<Meta>>(HEAD_ROW, row);
    if (head) {
      this.#pages = head.pages.map(([first, slot, rev, ...patches]) => ({ first, slot, rev, patches }));
      this.#rev = head.rev;
      this.#nextSlot = head.nextSlot;
      this.meta = this.#savedMeta = head.meta;
    } else {
      const { pages, highest } = await salvagePages(this.#rows, this.#cipher);
      this.#pages = pages;
      this.#rev = this.#nextSlot = highest + 1;
      this.damaged = this.isHeadLost = true;
    }
    return this;
  }

  loadKeys(keys: string[]): Promise<void> {
    return this.#load([...new Set(keys.map((key) => this.#pageOf(key)))]);
  }

  loadPrefix(prefix: string): Promise<void> {
    return this.#load(this.#pagesOf(prefix));
  }

  isDamaged(prefix: string): boolean {
    return this.damaged && this.#pagesOf(prefix).some((page) => page.damaged);
  }

  get<Value>(key: string): Value | undefined {
    return this.#entriesOf(this.#pageOf(key)).get(key) as Value | undefined;
  }

  /** Visits the entries whose keys start with `prefix`, in no order. */
  scan<Value>(prefix: string, visit: (value: Value, key: string) => void, skipDamaged = false): void {
    for (const page of this.#pagesOf(prefix)) {
      this.#entriesOf(page, skipDamaged).forEach((value, key) => key.startsWith(prefix) && visit(value as Value, key));
    }
  }

  /** `undefined` removes the key. */
  set(key: string, value: unknown): void {
    const page = this.#pageOf(key);
    const entries = this.#entriesOf(page);
    const before = entries.get(key);
    if (before === value) return;
    this.#undo.push([page, key, before]);
    applyEntries(entries, [[key, value]]);
  }

  get isDirty(): boolean {
    return this.#undo.length > 0 || this.meta !== this.#savedMeta || !!this.#repair;
  }

  /** Gives a function that takes back every change made from now on, and says whether there were any. */
  savepoint(): () => boolean {
    const { meta } = this;
    const repair = this.#repair;
    const { length } = this.#undo;
    return () => {
      const undone = this.#undo.splice(length).reverse();
      for (const [page, key, before] of undone) applyEntries(page.entries!, [[key, before]]);
      if (this.#repair !== repair) this.#markRepair(repair);
      this.meta = meta;
      return undone.length > 0;
    };
  }

  /** Takes what could be read of the damaged pages for their content. Their old rows are kept, under other names. */
  async acceptDamage(): Promise<void> {
    await this.loadPrefix("");
    const pages = this.#pages.filter((page) => page.damaged);
    const names = this.isHeadLost
      ? (await this.#rows.keys()).filter((name) => /^(head$|page-|patch-)/.test(name))
      : pages.flatMap((page) => [pageRow(page.slot), ...page.patches.map(patchRow)]);
    const rows: RowChanges = new Map();
    for (const [index, row] of (await this.#rows.read(names)).entries()) {
      rows.set(`damaged-${this.#rev}-${names[index]}`, row);
      if (this.isHeadLost) rows.set(names[index]!, undefined);
    }
    this.#markRepair({ rows, pages });
  }

  async commit(): Promise<void> {
    const touched = new Map<Page, Set<string>>();
    for (const [page, key] of this.#undo) (touched.get(page) ?? touched.set(page, new Set()).get(page))!.add(key);
    const rewritten = new Set(this.#repair?.pages);
    const patch: Patch = [];
    for (const [page, keys] of touched) {
      const fitsPatch = page.rev && keys.size <= MAX_KEYS_PER_PATCH && page.patches.length < MAX_PATCHES_PER_PAGE;
      if (touched.size > MAX_DIRECT_PAGES && fitsPatch && page.entries!.size && !rewritten.has(page)) {
        patch.push([page.slot, [...keys].map((key) => [key, page.entries!.get(key) ?? null])]);
        page.patches.push(this.#rev + 1);
      } else rewritten.add(page);
    }
    await this.#rows.write(await this.#seal(rewritten, patch, new Map(this.#repair?.rows)));
  }

  /** Replaces every row, in one transaction, with `others` and the content under another key. */
  async rewrite(cipher: RowCipher, others: RowChanges): Promise<void> {
    await this.loadPrefix("");
    if (this.damaged) throw damagedError();
    this.#cipher = cipher;
    await this.#rows.write(await this.#seal(new Set(this.#pages), [], others), true);
  }

  /** Adds the next revision's rows to `changes`. It all happens before the write: WebCrypto would end a transaction. */
  async #seal(rewritten: Set<Page>, patch: Patch, changes: RowChanges): Promise<RowChanges> {
    const rev = ++this.#rev;
    const sealing: Promise<unknown>[] = [];
    const put = (name: string, json: string): unknown =>
      sealing.push(this.#cipher.seal(name, rev, json).then((row) => changes.set(name, row)));

    const pages: Page[] = [];
    for (const page of this.#pages) {
      if (!rewritten.has(page)) pages.push(page);
      else if (page.entries!.size) {
        for (const { first, entries, json } of splitPage(page.first, page.entries!)) {
          const slot = first === page.first ? page.slot : this.#nextSlot++;
          pages.push({ first, slot, rev, patches: [], entries });
          put(pageRow(slot), json);
        }
      } else {
        changes.set(pageRow(page.slot), undefined);
        // The page before takes over the range, unless this one starts a table.
        if (page.first.length === 1) pages.push({ ...page, rev: 0, patches: [] });
      }
    }
    if (patch.length) put(patchRow(rev), JSON.stringify(patch));
    for (const old of new Set([...rewritten].flatMap((page) => page.patches))) {
      if (pages.some((page) => page.patches.includes(old))) continue;
      changes.set(patchRow(old), undefined);
      this.#patches.delete(old);
    }
    const head: Head<Meta> = {
      rev,
      nextSlot: this.#nextSlot,
      pages: pages.map(({ first, slot, rev, patches }) => [first, slot, rev, ...patches]),
      meta: this.meta,
    };
    put(HEAD_ROW, JSON.stringify(head));

    this.#pages = pages;
    this.#savedMeta = this.meta;
    this.#undo = [];
    this.isHeadLost &&= !this.#repair;
    this.#repair = undefined;
    await Promise.all(sealing);
    return changes;
  }

  #markRepair(repair?: { rows: RowChanges; pages: Page[] }): void {
    this.damaged = !repair;
    for (const page of (repair ?? this.#repair)!.pages) page.damaged = this.damaged;
    this.#repair = repair;
  }

  async #load(pages: Page[]): Promise<void> {
    const unread = pages.filter((page) => !page.entries);
    while (unread.length) await this.#read(unread.splice(0, PAGES_PER_READ));
  }

  async #read(pages: Page[]): Promise<void> {
    const revs = [...new Set(pages.flatMap((page) => page.patches))].filter((rev) => !this.#patches.has(rev));
    const names = [...pages.map((page) => pageRow(page.slot)), ...revs.map(patchRow)];
    const expected = [...pages.map((page) => page.rev), ...revs];
    const rows = await this.#rows.read(names);
    const contents = await Promise.all(
      names.map(async (name, index) => (expected[index] ? this.#cipher.open(name, rows[index], expected[index]) : [])),
    );
    for (const [index, rev] of revs.entries()) {
      const patch = contents[pages.length + index] as Patch | undefined;
      this.#patches.set(rev, patch && new Map(patch));
    }
    for (const [index, page] of pages.entries()) {
      // Another revision of the page is damage, but better than nothing to someone who is reading out the rest.
      const fallback = contents[index] ? [] : await this.#cipher.open<Entry[]>(names[index]!, rows[index]);
      page.entries = new Map(fallback);
      for (const entries of [contents[index], ...page.patches.map((rev) => this.#patches.get(rev)?.get(page.slot))]) {
        if (entries) applyEntries(page.entries, entries as Entry[]);
        else this.damaged = page.damaged = true;
      }
    }
  }

  #entriesOf(page: Page, evenIfDamaged = false): Map<string, unknown> {
    if (page.damaged && !evenIfDamaged) throw damagedError();
    return page.entries!;
  }

  #indexOf(key: string): number {
    let low = 0;
    for (let high = this.#pages.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.#pages[middle]!.first <= key) low = middle;
      else high = middle;
    }
    return low;
  }

  #pageOf(key: string): Page {
    return this.#pages[this.#indexOf(key)]!;
  }

  #pagesOf(prefix: string): Page[] {
    const start = this.#indexOf(prefix);
    let end = start + 1;
    while (this.#pages[end]?.first.startsWith(prefix)) end++;
    return this.#pages.slice(start, end);
  }
}
