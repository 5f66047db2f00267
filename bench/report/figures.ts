import { BROWSERS, CONTESTANTS, namesOf, PARTS, STORAGE_ROWS } from "../names.js";
import type { BrowserRun, Figure } from "../results.js";
import { PARTS_ENTRANTS } from "../suites/parts.js";
import { formatNumber, formatTable } from "./format.js";

const OTHER_FIGURES: [label: string, figure: Figure][] = [
  ["`secrets.get` from a page, ms", "page secrets.get"],
  ["The `search` beneath it, ms", "page search"],
  ["`secrets.set` from a page, ms", "page secrets.set"],
  ["The `store` beneath it, ms", "page store"],
  ["The background's process, holding 100,000 logins to import, MB", "memory before ours"],
  ["Its peak during that import, MB", "memory peak ours"],
  ["The same process with plain IndexedDB, MB", "memory before indexeddb"],
  ["Its peak, MB", "memory peak indexeddb"],
  ["An edit, until the manager shows it among 10,000, ms", "manager edit"],
];

function storageTable({ browser, options, results }: BrowserRun): string {
  const lines: string[][] = [];
  for (const row of namesOf(STORAGE_ROWS)) {
    let label = STORAGE_ROWS[row];
    for (const size of options.sizes) {
      const cells = options.contestants.map((name) => formatNumber(results.median(`${row} ${name} ${size}`)));
      if (!cells.some(Boolean)) continue;
      lines.push([label, formatNumber(size), ...cells]);
      label = "";
    }
  }
  const names = options.contestants.map((name) => CONTESTANTS[name]);
  return formatTable([`${BROWSERS[browser]}, ms`, "Logins", ...names], lines);
}

function partsTable({ browser, results }: BrowserRun): string {
  const lines: string[][] = [];
  for (const part of namesOf(PARTS)) {
    const cells = PARTS_ENTRANTS.map(([name, size]) => formatNumber(results.median(`${part} ${name} ${size}`)));
    if (cells.some(Boolean)) lines.push([PARTS[part], ...cells]);
  }
  const names = PARTS_ENTRANTS.map(([name, size]) => `${CONTESTANTS[name]}, ${formatNumber(size)}`);
  return formatTable([`Parts in ${BROWSERS[browser]}, ms`, ...names], lines);
}

function otherTable(runs: BrowserRun[]): string {
  const lines: string[][] = [];
  for (const [label, figure] of OTHER_FIGURES) {
    const cells = runs.map(({ results }) => formatNumber(results.median(figure)));
    if (cells.some(Boolean)) lines.push([label, ...cells]);
  }
  return formatTable(["Other work", ...runs.map(({ browser }) => BROWSERS[browser])], lines);
}

/** Every median that was measured. */
export function figureTables(runs: BrowserRun[]): string {
  return [...runs.map(storageTable), otherTable(runs), ...runs.map(partsTable)].filter(Boolean).join("\n\n");
}
