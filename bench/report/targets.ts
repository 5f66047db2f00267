import { BROWSERS, namesOf, STORAGE_ROWS } from "../names.js";
import type { BrowserRun, Figure } from "../results.js";
import { formatNumber, formatTable } from "./format.js";

/** A limit on a figure, or on its ratio to the figure `over`. */
interface Target {
  figure: Figure;
  over?: Figure;
  limit: number;
  firefoxLimit?: number;
}

const WRITES = ["create", "update", "remove"] as const;

const TARGETS: Target[] = [
  { figure: "cold-find ours 10", over: "cold-find floor 10", limit: 2 },
  { figure: "cold-find secrets 10", over: "cold-find floor 10", limit: 2 },
  { figure: "cold-find ours 10000", over: "cold-find floor 10", limit: 2 },
  { figure: "cold-get ours 10000", over: "cold-find ours 10000", limit: 1.5 },
  ...WRITES.flatMap((row): Target[] => [
    { figure: `${row} ours 10`, over: `${row} floor 10`, limit: 1.3 },
    { figure: `${row} ours 10000`, over: `${row} floor 10`, limit: 1.3 },
    { figure: `${row} ours 100000`, over: `${row} ours 1000`, limit: 1.2 },
  ]),
  { figure: "import ours 10000", over: "import indexeddb 10000", limit: 0.3 },
  { figure: "cold-list ours 10000", over: "cold-list indexeddb 10000", limit: 0.7 },
  { figure: "find ours 10000", over: "find indexeddb 10000", limit: 0.1, firefoxLimit: 0.25 },
  { figure: "memory peak ours", limit: 200 },
  { figure: "manager edit", limit: 100 },
  { figure: "page secrets.get", over: "page search", limit: 1.2 },
  { figure: "page secrets.set", over: "page store", limit: 1.2 },
  ...namesOf(STORAGE_ROWS).flatMap((row): Target[] => [
    { figure: `${row} ours 10`, over: `${row} plasmo 10`, limit: 1 },
    { figure: `${row} ours 10000`, over: `${row} plasmo 10000`, limit: 1 },
  ]),
];

/** Blank if a figure that it needs was not measured. */
function verdict({ figure, over, limit, firefoxLimit = limit }: Target, { browser, results }: BrowserRun): string {
  const measured = results.median(figure);
  const base = over ? results.median(over) : 1;
  if (measured === undefined || base === undefined) return "";
  const value = measured / base;
  const allowed = browser === "firefox" ? firefoxLimit : limit;
  return `${formatNumber(value)} of ${allowed}${value > allowed ? " MISSED" : ""}`;
}

/** For the terminal only. */
export function targetTable(runs: BrowserRun[]): string {
  const lines: string[][] = [];
  for (const target of TARGETS) {
    const cells = runs.map((run) => verdict(target, run));
    if (cells.some(Boolean)) lines.push([target.figure, target.over ?? "", ...cells]);
  }
  return formatTable(["Target", "Over", ...runs.map(({ browser }) => BROWSERS[browser])], lines);
}
