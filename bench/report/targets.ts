import { CONTESTANTS, ENCRYPTED_RIVALS, LARGEST_SIZE, MAIN_SIZE, ROWS } from "../contestants.js";
import type { Browser, Contestant, Row } from "../contestants.js";
import { METHODS } from "../../src/logins/api.js";
import type { Results } from "../results.js";
import { SLEEP_LIMIT } from "../suites/idle.js";
import { ITEMS } from "../suites/items.js";
import { formatNumber, formatTime } from "./format.js";

export interface Verdict {
  text: string;
  isMet: boolean;
}

/** A median in one browser; NaN if it was not measured. */
type Median = (size: number, row: string, who?: string) => number;

export interface Target {
  work: string;
  goal: string;
  onlyIn?: Browser;
  /** Nothing, if a figure that it needs was not measured. */
  judge(median: Median): Verdict | undefined;
}

/** What sorting allows when ten times the logins are listed or imported: n log n. */
const SORTED_GROWTH = (LARGEST_SIZE * Math.log(LARGEST_SIZE)) / (MAIN_SIZE * Math.log(MAIN_SIZE));

function ratio(ours: number, other: number, limit: number): Verdict | undefined {
  if (Number.isNaN(ours / other)) return undefined;
  const text = `${formatNumber(ours / other)}x (${formatTime(ours)} / ${formatTime(other)})`;
  return { text, isMet: ours / other <= limit };
}

function below(value: number, limit: number, format = formatTime): Verdict | undefined {
  return Number.isNaN(value + limit) ? undefined : { text: format(value), isMet: value < limit };
}

const inMegabytes = (value: number): string => `${formatNumber(value)} MB`;

function againstBaseline(row: Row, limit: number): Target {
  return {
    work: ROWS[row],
    goal: `${limit}x plain IndexedDB`,
    judge: (median) => ratio(median(MAIN_SIZE, row), median(MAIN_SIZE, row, "indexeddb"), limit),
  };
}

function againstFirefox(row: Row): Target {
  return {
    work: `against Firefox's manager: ${ROWS[row]}`,
    goal: "50x faster",
    onlyIn: "firefox",
    judge(median) {
      const [ours, theirs] = [median(MAIN_SIZE, row), median(MAIN_SIZE, row, "firefox-manager")];
      const verdict = ratio(theirs, ours, Infinity);
      return verdict && { ...verdict, isMet: theirs / ours >= 50 };
    },
  };
}

function againstRival(rival: Contestant): Target {
  return {
    work: `against ${CONTESTANTS[rival].label}`,
    goal: "ahead on every row",
    onlyIn: rival === "firefox-manager" ? "firefox" : undefined,
    judge(median) {
      const ratios = (Object.keys(ROWS) as Row[])
        .map((row) => ({ row, share: median(MAIN_SIZE, row) / median(MAIN_SIZE, row, rival) }))
        .filter(({ share }) => !Number.isNaN(share));
      if (!ratios.length) return undefined;
      const lost = ratios.filter(({ share }) => share >= 1);
      const shown = lost.length ? lost : [ratios.reduce((a, b) => (a.share > b.share ? a : b))];
      const rows = shown.map(({ row, share }) => `${ROWS[row]} ${formatNumber(share)}x`).join("; ");
      const count = `${ratios.length - lost.length} of ${ratios.length}`;
      return { text: `${count}. ${lost.length ? "Behind" : "Closest"}: ${rows}`, isMet: !lost.length };
    },
  };
}

function growth(row: Row | "sync-one", from: number, limit: number, work: string): Target {
  return {
    work: `${work}, at 100,000`,
    goal: `${formatNumber(limit)}x that at ${formatNumber(from)}`,
    judge: (median) => ratio(median(LARGEST_SIZE, row), median(from, row), limit),
  };
}

function memory(moment: string, work: string): Target {
  return {
    work: `the background's process at 100,000: ${work}`,
    goal: "under 200 MB",
    judge: (median) => below(median(LARGEST_SIZE, "memory-mb", moment), 200, inMegabytes),
  };
}

export const TARGETS: Target[] = [
  againstBaseline("import", 0.3),
  againstBaseline("cold-list", 1),
  againstBaseline("find", 0.25),
  againstBaseline("create", 1.5),
  againstBaseline("update", 1.5),
  againstBaseline("remove", 1.5),
  {
    work: ROWS.burst,
    goal: "10x one create",
    judge: (median) => ratio(median(MAIN_SIZE, "burst"), median(MAIN_SIZE, "create"), 10),
  },
  growth("cold-find", 1_000, 2, ROWS["cold-find"]),
  {
    work: "create one, when all share an origin",
    goal: "3x the usual",
    judge: (median) => ratio(median(MAIN_SIZE, "create", "one-origin"), median(MAIN_SIZE, "create"), 3),
  },
  {
    work: "a call from a page, over the same in the background",
    goal: "1x a `sendMessage` round trip",
    judge(median) {
      const of = (way: string): number => median(MAIN_SIZE, "page", way);
      return ratio(of("page") - of("background"), of("message"), 1);
    },
  },
  againstFirefox("import"),
  againstFirefox("cold-list"),
  ...ENCRYPTED_RIVALS.map(againstRival),
  growth("sync-one", 1_000, 2, "sync one change (sealed store)"),
  {
    work: `first sync of ${ITEMS} to the items store`,
    goal: "1.2x bare `CreateItem` calls",
    judge: (median) => ratio(median(ITEMS, "items"), median(ITEMS, "items", "bare"), 1.2),
  },
  {
    work: "first sync (sealed store)",
    goal: "under 3x the import, plus 1 s",
    judge(median) {
      const limit = 3 * median(MAIN_SIZE, "first-sync", "import") + 1000;
      return below(median(MAIN_SIZE, "first-sync", "sync"), limit, (ms) => `${formatTime(ms)} of ${formatTime(limit)}`);
    },
  },
  {
    work: "the host's peak in that sync",
    goal: "under 150 MB",
    judge: (median) => below(median(MAIN_SIZE, "host-mb", "first-sync"), 150, inMegabytes),
  },
  {
    work: "hear of another browser's change, in live mode",
    goal: "under 1 s",
    judge: (median) => below(median(MAIN_SIZE, "live"), 1000),
  },
  {
    work: "every method from a page, at 100,000",
    goal: "works",
    judge(median) {
      const done = METHODS.filter((method) => !Number.isNaN(median(LARGEST_SIZE, "methods", method))).length;
      return done ? { text: `${done} of ${METHODS.length}`, isMet: done === METHODS.length } : undefined;
    },
  },
  memory("held", "all of it read"),
  memory("list", "peak while listing all"),
  memory("import", "peak while importing all"),
  ...(["import", "cold-list"] as const).map((row) => growth(row, MAIN_SIZE, SORTED_GROWTH, ROWS[row])),
  ...(["find", "create", "update", "remove", "burst"] as const).map((row) => growth(row, 1_000, 2, ROWS[row])),
  {
    work: "an idle background",
    goal: "sleeps (the browser waits 30 s)",
    judge(median) {
      const describe = (ms: number): string => (ms < SLEEP_LIMIT ? `after ${formatTime(ms)}` : "stayed awake");
      return below(median(1, "idle", "background"), SLEEP_LIMIT, describe);
    },
  },
  {
    work: "the host, after a sync",
    goal: "gone within 5 s",
    judge: (median) => below(median(1, "idle", "host"), 5000, (ms) => `within ${formatTime(ms)}`),
  },
];

/** These run in Node. */
export const CSV_TARGETS: Target[] = [
  { work: "read 100,000 CSV rows", goal: "under 3 s", judge: (median) => below(median(LARGEST_SIZE, "csv"), 3000) },
  {
    work: "the process's peak in that",
    goal: "under 500 MB",
    judge: (median) => below(median(LARGEST_SIZE, "csv-mb"), 500, inMegabytes),
  },
  {
    work: "its growth",
    goal: "10x that of 10,000",
    judge: (median) => ratio(median(LARGEST_SIZE, "csv"), median(MAIN_SIZE, "csv"), 10),
  },
];

export function judge(target: Target, results: Results, browser: string): Verdict | undefined {
  return target.judge((size, row, who = "ours") => results.median(browser, size, row, who) ?? NaN);
}
