import type { RowCipher, SealedRow } from "./cipher.js";
import { applyEntries, emptyPages, type Entry, type Page, type Patch } from "./page.js";
import type { Rows } from "./rows.js";

/**
 * Gathers what the rows still hold when the head is lost. Nothing shows that it is complete or current, so every page
 * is marked damaged. Also gives the highest revision and slot in use, which must not be used again.
 */
export async function salvagePages(rows: Rows, cipher: RowCipher): Promise<{ pages: Page[]; highest: number }> {
  const names = (await rows.keys()).filter((name) => /^(page|patch)-\d+$/.test(name));
  const stored = (await rows.read(names)) as SealedRow[];
  const pages = emptyPages().map((page) => ({ ...page, damaged: true }));
  const found = new Map<number, { rev: number; entries: Map<string, unknown> }>();
  const patches: [rev: number, patch: Patch][] = [];
  let highest = pages.length;

  for (const [index, name] of names.entries()) {
    const [kind, number] = name.split("-");
    const content = await cipher.open<Entry[] | Patch>(name, stored[index]);
    const rev = content ? stored[index]!.rev : 0;
    highest = Math.max(highest, Number(number), rev);
    if (content && kind === "page") found.set(Number(number), { rev, entries: new Map(content as Entry[]) });
    else if (content) patches.push([rev, content as Patch]);
  }
  for (const [rev, patch] of patches.sort(([a], [b]) => a - b)) {
    for (const [slot, entries] of patch) {
      const page = found.get(slot);
      if (page && page.rev < rev) applyEntries(page.entries, entries);
    }
  }
  for (const { entries } of found.values()) {
    for (const [key, value] of entries) pages.find(({ first }) => first === key[0])?.entries?.set(key, value);
  }
  return { pages, highest };
}
