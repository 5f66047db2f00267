import type { RowCipher, SealedRow } from "./cipher.js";
import { damagedError } from "./errors.js";
import { foldRows, groupByPage, pagesToRewrite, rowsInUse } from "./fold.js";
import { IdIndex } from "./id-index.js";
import { Journal, type StoredJournal } from "./journal.js";
import { PageList } from "./page-list.js";
import { PageReader } from "./page-reader.js";
import { scanPage, setEntry, type Head, type HeadRow, type Page } from "./page.js";
import { HEAD_ROW, ID_INDEX_ROW, isPageOrPatch, JOURNAL_ROW } from "./row-names.js";
import type { RowChanges, Rows } from "./rows.js";
import { salvagePages } from "./salvage.js";
import { UndoLog } from "./undo-log.js";

/** Bounds what is in memory both encrypted and in the clear. */
const PAGES_AT_ONCE = 128;

/** What the next commit does about damage: it keeps the old rows under other names, and rewrites the pages. */
interface Repair {
  keptRows: RowChanges;
  pages: Page[];
}

/**
 * An ordered map in encrypted pages, with a little metadata. Load what you need, then read and write it synchronously.
 * Values are never changed in place. After a failed commit the object must be discarded.
 */
export class PageStore<Meta> {
  meta: Meta;
  /** Whether a page has failed its check. */
  damaged = false;
  /** Whether the list of pages or the journal has, so that nothing vouches for any page. */
  isHeadLost = false;
  readonly #rows: Rows;
  #cipher: RowCipher;
  #reader: PageReader;
  #list = new PageList();
  #journal = new Journal();
  #idIndex: IdIndex;
  #rev = 0;
  /** The revision of the head, or 0 while there is none that a journal can follow. */
  #headRev = 0;
  #savedMeta: Meta;
  #undo = new UndoLog();
  #repair?: Repair;

  constructor(rows: Rows, cipher: RowCipher, meta: Meta) {
    this.#rows = rows;
    this.#cipher = cipher;
    this.#reader = new PageReader(rows, cipher);
    this.#idIndex = new IdIndex(this.#reader);
    this.meta = meta;
    this.#savedMeta = meta;
  }

  /** Reads the list of pages, and the journal. */
  async open(): Promise<this> {
    const [headRow, journalRow] = await this.#rows.read([HEAD_ROW, JOURNAL_ROW]);
    const [head, journal] = await Promise.all([
      this.#cipher.open<Head<Meta>>(HEAD_ROW, headRow),
      this.#cipher.open<StoredJournal<Meta>>(JOURNAL_ROW, journalRow),
    ]);
    const journalMeta = journal?.head === head?.rev ? journal?.meta : undefined;
    // A head of format 1 has the metadata itself, and no journal.
    const meta = journalRow ? journalMeta : head?.meta;
    if (head && meta) {
      this.#list = new PageList(head.pages, head.nextSlot);
      this.#journal = new Journal(journal?.entries);
      this.#rev = journal ? (journalRow as SealedRow).rev : head.rev;
      this.#headRev = journal?.head ?? 0;
      this.#idIndex = new IdIndex(this.#reader, head.ids ?? { rev: this.#headRev, nextSlot: head.nextSlot, added: {} });
      this.meta = meta;
      this.#savedMeta = meta;
    } else {
      const { list, highest } = await salvagePages(this.#rows, this.#cipher);
      this.#list = list;
      this.#rev = highest + 1;
      this.damaged = true;
      this.isHeadLost = true;
    }
    return this;
  }

  loadKeys(keys: string[]): Promise<void> {
    return this.#load([...new Set(keys.map((key) => this.#list.pageOf(key)))]);
  }

  loadPrefix(prefix: string): Promise<void> {
    return this.#load(this.#list.pagesOf(prefix));
  }

  /** Visits the entries of each page that may hold the login with this id, unless it is among `recentEntries`. */
  async scanForId<Value>(id: string, visit: (value: Value, key: string) => void): Promise<void> {
    const pages = await this.#idIndex.candidates(this.#list, id);
    await this.#load(pages);
    for (const page of pages) page.entries!.forEach((value, key) => visit(value as Value, key));
  }

  /** The keys that have changed since the pages were written, with their values. */
  recentEntries(): Map<string, unknown> {
    const entries = new Map(this.#journal.entries);
    this.#undo.forEach((key, value) => entries.set(key, value));
    return entries;
  }

  isDamaged(prefix: string): boolean {
    return this.damaged && this.#list.pagesOf(prefix).some((page) => page.damaged);
  }

  get<Value>(key: string): Value | undefined {
    return this.#entriesOf(this.#list.pageOf(key)).get(key) as Value | undefined;
  }

  /** Visits the entries whose keys start with `prefix`, in no order. */
  scan<Value>(prefix: string, visit: (value: Value, key: string) => void, { skipDamaged = false } = {}): void {
    for (const page of this.#list.pagesOf(prefix)) {
      if (page.damaged && !skipDamaged) throw damagedError();
      scanPage(page, prefix, visit as (value: unknown, key: string) => void);
    }
  }

  /** `undefined` removes the key. */
  set(key: string, value: unknown): void {
    const page = this.#list.pageOf(key);
    const before = this.#entriesOf(page).get(key);
    if (before === value) return;
    this.#undo.add(page, key, before);
    setEntry(page, key, value);
  }

  get isDirty(): boolean {
    // A new head would hide that the old one is lost, so only a repair may write one.
    if (this.isHeadLost) return !!this.#repair;
    return this.#undo.length > 0 || this.meta !== this.#savedMeta || !!this.#repair;
  }

  /** Gives a function that takes back every change made from now on, and says whether there were any. */
  savepoint(): () => boolean {
    const { meta } = this;
    const repair = this.#repair;
    const { length } = this.#undo;
    return () => {
      const hasChanges = this.#undo.length > length;
      this.#undo.rollBackTo(length);
      if (this.#repair !== repair) this.#markRepair(repair);
      this.meta = meta;
      return hasChanges;
    };
  }

  /** Takes what could be read of the damaged pages for their content. Their old rows are kept, under other names. */
  async acceptDamage(): Promise<void> {
    await this.loadPrefix("");
    const pages = this.#list.all.filter((page) => page.damaged);
    const names = this.isHeadLost
      ? [HEAD_ROW, JOURNAL_ROW, ...(await this.#rows.keys()).filter(isPageOrPatch)]
      : Object.keys(rowsInUse(pages));
    const rows = await this.#rows.readUnchecked(names);
    const keptRows = new Map(names.map((name, index) => [`damaged-${this.#rev}-${name}`, rows[index]]));
    this.#markRepair({ keptRows, pages });
  }

  /** Writes the journal alone, until that grows too long and is folded into the pages. */
  async commit(): Promise<void> {
    this.#takeChanges();
    const json = this.#headRev && !this.#repair ? this.#journal.serialize(this.#headRev, this.meta) : undefined;
    if (json) {
      const row = await this.#cipher.seal(JOURNAL_ROW, ++this.#rev, json);
      return this.#rows.write(new Map([[JOURNAL_ROW, row]]));
    }
    const [rows, stored] = await Promise.all([this.#fold(this.#repair?.pages ?? []), this.#rows.keys()]);
    // Going by what is stored also clears away rows that a copy which was behind has brought back.
    const { needs } = rows.get(HEAD_ROW) as HeadRow;
    for (const name of stored) if (isPageOrPatch(name) && !needs![name]) rows.set(name, undefined);
    await this.#rows.write(rows);
  }

  /** Replaces every row, as one write, with `others` and the content under another key. The old files are erased. */
  async rewrite(cipher: RowCipher, others: RowChanges): Promise<void> {
    await this.loadPrefix("");
    if (this.damaged) throw damagedError();
    this.#takeChanges();
    this.#cipher = cipher;
    this.#reader = new PageReader(this.#rows, cipher);
    await this.#rows.replace(new Map([...others, ...(await this.#fold(this.#list.all))]));
  }

  #takeChanges(): void {
    this.#undo.forEach((key, value) => this.#journal.set(key, value));
    this.#undo = new UndoLog();
    this.#savedMeta = this.meta;
  }

  /** Moves the journal into the pages, and gives the rows to write. `whole` are rewritten even if unchanged. */
  async #fold(whole: Page[]): Promise<RowChanges> {
    const changes = groupByPage(this.#list, this.#journal.entries);
    const candidates = [...whole, ...pagesToRewrite(changes)];
    await this.#load(candidates);
    // Writing a damaged page whole would hide what it has lost.
    const rewritten = new Set(candidates.filter((page) => !page.damaged));
    const patched = new Map([...changes].filter(([page]) => !rewritten.has(page)));
    const firstNewPage = this.#list.nextNumber;
    // Every page has then been read, and a damaged one may hold ids that the index has dropped.
    if (whole.length) this.#idIndex = new IdIndex(this.#reader);

    const rev = ++this.#rev;
    const rows: RowChanges = new Map(this.#repair?.keptRows);
    const sealing: Promise<unknown>[] = [];
    const seal = (name: string, json: string): void => {
      sealing.push(this.#cipher.seal(name, rev, json).then((row) => rows.set(name, row)));
    };
    for (const [name, json] of foldRows(this.#list, { rev, rewritten, patched })) {
      seal(name, json);
      if (sealing.length >= PAGES_AT_ONCE) await Promise.all(sealing.splice(0));
    }
    const index = await this.#idIndex.update({ rev, list: this.#list, changes, firstNewPage });
    if (index) seal(ID_INDEX_ROW, index);
    this.#journal = new Journal();
    this.#headRev = rev;
    this.#repair = undefined;
    this.isHeadLost = false;
    this.#reader.keepOnlyPatchesOf(this.#list.all);

    const ids = this.#idIndex.supplement;
    const head: Head<Meta> = { rev, nextSlot: this.#list.nextNumber, pages: this.#list.describe(), ids };
    seal(HEAD_ROW, JSON.stringify(head));
    seal(JOURNAL_ROW, this.#journal.serialize(rev, this.meta)!);
    await Promise.all(sealing);
    (rows.get(HEAD_ROW) as HeadRow).needs = rowsInUse(this.#list.all);
    return rows;
  }

  #markRepair(repair?: Repair): void {
    this.damaged = !repair;
    for (const page of (repair ?? this.#repair)!.pages) page.damaged = this.damaged;
    this.#repair = repair;
  }

  async #load(pages: Page[]): Promise<void> {
    const unread = pages.filter((page) => !page.entries);
    if (!unread.length) return;
    const recent = groupByPage(this.#list, this.#journal.entries);
    while (unread.length) {
      const batch = unread.splice(0, PAGES_AT_ONCE);
      await this.#reader.fill(batch, recent);
      this.damaged ||= batch.some((page) => page.damaged);
    }
  }

  #entriesOf(page: Page): Map<string, unknown> {
    if (page.damaged) throw damagedError();
    return page.entries!;
  }
}
