import type { PageList } from "./page-list.js";
import { splitPage, type Page, type Patch, type RowRevisions } from "./page.js";
import { pageRow, patchRow } from "./row-names.js";

/** A fold that touches more pages than this writes small changes as one patch row, not as whole pages. */
const MAX_DIRECT_PAGES = 4;
const MAX_KEYS_PER_PATCH = 8;
/** A first lookup reads each of its page's patches. */
const MAX_PATCHES_PER_PAGE = 8;

/** The changed keys of each page, with their values. */
export type ChangesByPage = Map<Page, Map<string, unknown>>;

export function groupByPage(list: PageList, entries: Map<string, unknown>): ChangesByPage {
  const groups: ChangesByPage = new Map();
  for (const [key, value] of entries) {
    const page = list.pageOf(key);
    if (!groups.has(page)) groups.set(page, new Map());
    groups.get(page)!.set(key, value);
  }
  return groups;
}

/** The pages that are better written whole than patched. */
export function pagesToRewrite(changes: ChangesByPage): Page[] {
  const fitsPatch = (page: Page, keys: number): boolean =>
    changes.size > MAX_DIRECT_PAGES &&
    page.rev > 0 &&
    page.entries?.size !== 0 &&
    keys <= MAX_KEYS_PER_PATCH &&
    page.patches.length < MAX_PATCHES_PER_PAGE;
  return [...changes].filter(([page, { size }]) => !fitsPatch(page, size)).map(([page]) => page);
}

/** Updates the list for a fold at `rev`, and yields each row to write as its name and JSON, one at a time. */
export function* foldRows(
  list: PageList,
  { rev, rewritten, patched }: { rev: number; rewritten: Set<Page>; patched: ChangesByPage },
): Generator<[name: string, json: string]> {
  const pages: Page[] = [];
  for (const page of list.all) {
    if (!rewritten.has(page)) pages.push(page);
    else if (page.entries!.size) {
      for (const { first, entries, json } of splitPage(page.first, page.entries!)) {
        const number = first === page.first ? page.number : list.nextNumber++;
        pages.push({ first, number, rev, patches: [], entries });
        yield [pageRow(number), json];
      }
    } else if (page.first.length === 1) {
      // The page before takes over an empty page's range, unless that starts a table.
      pages.push({ ...page, rev: 0, patches: [] });
    }
  }
  list.all = pages;

  if (!patched.size) return;
  for (const page of patched.keys()) page.patches.push(rev);
  const patch: Patch = [...patched].map(([{ number }, entries]) => [number, [...entries]]);
  yield [patchRow(rev), JSON.stringify(patch)];
}

/** The rows that the pages need. */
export function rowsInUse(pages: Page[]): RowRevisions {
  const rows: RowRevisions = {};
  for (const { number, rev, patches } of pages) {
    if (rev) rows[pageRow(number)] = rev;
    for (const patch of patches) rows[patchRow(patch)] = patch;
  }
  return rows;
}
