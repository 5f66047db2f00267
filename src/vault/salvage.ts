import type { RowCipher, SealedRow } from "./cipher.js";
import type { StoredJournal } from "./journal.js";
import { PageList } from "./page-list.js";
import { applyEntries, type Entry, type Patch } from "./page.js";
import { isPageOrPatch, JOURNAL_ROW } from "./row-names.js";
import type { Rows } from "./rows.js";

/**
 * Gathers what the rows still hold when the head or the journal is lost. Nothing shows that it is complete or current,
 * so every page is marked damaged. Also gives the highest revision and number in use, which must not be used again.
 */
export async function salvagePages(rows: Rows, cipher: RowCipher): Promise<{ list: PageList; highest: number }> {
  const names = (await rows.keys()).filter(isPageOrPatch);
  const stored = (await rows.read(names)) as SealedRow[];
  const found = new Map<number, { rev: number; entries: Map<string, unknown> }>();
  const patches: [rev: number, patch: Patch][] = [];
  let highestRev = 0;
  let highestNumber = 0;

  for (const [index, name] of names.entries()) {
    const [kind, digits] = name.split("-");
    const number = Number(digits);
    const content = await cipher.open<Entry[] | Patch>(name, stored[index]);
    highestNumber = Math.max(highestNumber, number);
    if (!content) continue;
    const { rev } = stored[index]!;
    highestRev = Math.max(highestRev, rev);
    if (kind === "page") found.set(number, { rev, entries: new Map(content as Entry[]) });
    else patches.push([rev, content as Patch]);
  }
  for (const [rev, patch] of patches.sort(([a], [b]) => a - b)) {
    for (const [number, entries] of patch) {
      const page = found.get(number);
      if (page && page.rev < rev) applyEntries(page.entries, entries);
    }
  }

  const [checked] = await rows.read([JOURNAL_ROW]);
  const journalRow = (checked ?? (await rows.readUnchecked([JOURNAL_ROW]))[0]) as SealedRow;
  const journal = await cipher.open<StoredJournal<unknown>>(JOURNAL_ROW, journalRow);
  const highest = Math.max(highestRev, highestNumber, journal ? journalRow.rev : 0);
  const list = new PageList([], highest + 1);
  for (const page of list.all) Object.assign(page, { entries: new Map(), damaged: true });
  const oldestFirst = [...found.values()].sort((a, b) => a.rev - b.rev).flatMap(({ entries }) => [...entries]);
  const recent = journal && journalRow.rev >= highestRev ? journal.entries : [];
  for (const entry of [...oldestFirst, ...recent]) applyEntries(list.pageOf(entry[0]).entries!, [entry]);
  return { list, highest };
}
