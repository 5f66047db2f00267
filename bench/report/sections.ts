import { BROWSER_LABELS, BROWSERS, CONTESTANTS, ROWS } from "../contestants.js";
import { quantile, type Figure, type Results } from "../results.js";
import { resultsOf, type SavedRun } from "../saved.js";
import { formatCount, formatNumber, formatTable, formatTime } from "./format.js";
import { CSV_TARGETS, judge, TARGETS, type Target } from "./targets.js";

const PLACES: Record<string, string> = { ...BROWSER_LABELS, node: "Node" };

const OTHER_ROWS: Record<string, (who: string) => string> = {
  page: (way) =>
    ({
      background: "find by origin, in the background",
      page: "find by origin, from a page",
      message: "a bare `sendMessage` round trip",
      port: "a bare round trip on an open port",
    })[way]!,
  "first-sync": (part) => (part === "sync" ? "first sync (sealed store)" : "the import before that sync"),
  "host-mb": () => "the host's peak in that sync",
  "sync-one": () => "sync one change (sealed store)",
  items: (who) => (who === "bare" ? "bare `CreateItem` calls" : "first sync (items store)"),
  live: () => "hear of another browser's change",
  "memory-mb": (moment) =>
    ({
      empty: "the background's process, before any login",
      import: "its peak while importing all",
      list: "its peak while listing all",
      held: "the same process, with all of it read",
    })[moment]!,
  methods: (method) => `\`${method}\`, from a page`,
  csv: () => "read CSV",
  "csv-mb": () => "the process's peak while reading CSV",
};

/** The median, half the interquartile range as a share of it, and the number of samples. */
function cell(figure: Figure | undefined, format = formatNumber): string {
  if (!figure?.samples.length) return figure?.absent ?? "";
  const { samples } = figure;
  const median = quantile(samples, 0.5);
  const spread = Math.round((50 * (quantile(samples, 0.75) - quantile(samples, 0.25))) / (median || 1));
  return `${format(median)}${samples.length > 1 ? ` ±${spread}%` : ""} (${samples.length})`;
}

/** Whether to list every target, or only those with a figure. */
type Scope = "all" | "measured";

function verdictCell(target: Target, results: Results, place: string): string {
  if (target.onlyIn && target.onlyIn !== place) return "n/a";
  const verdict = judge(target, results, place);
  return verdict ? `${verdict.isMet ? "met" : "**missed**"}: ${verdict.text}` : "not measured";
}

function targetTable(results: Results, targets: Target[], places: readonly string[], scope: Scope): string {
  const isShown = (target: Target, place: string): boolean => scope === "all" || !!judge(target, results, place);
  const shown = places.filter((place) => targets.some((target) => isShown(target, place)));
  const rows = targets
    .filter((target) => shown.some((place) => isShown(target, place)))
    .map((target) => [target.work, target.goal, ...shown.map((place) => verdictCell(target, results, place))]);
  return rows.length ? formatTable({ head: ["Work", "Target", ...shown.map((place) => PLACES[place]!)], rows }) : "";
}

function rivalTables(results: Results): string[] {
  return BROWSERS.flatMap((browser) => {
    const figures = results.figures.filter(({ key }) => key[0] === browser && key[2] in ROWS);
    const sizes = [...new Set(figures.map(({ key }) => key[1]))].sort((a, b) => a - b);
    return sizes.map((size) => {
      const has = (part: 2 | 3, name: string): boolean =>
        figures.some(({ key }) => key[1] === size && key[part] === name);
      const columns = Object.entries(CONTESTANTS).filter(([name]) => has(3, name));
      const rows = Object.entries(ROWS)
        .filter(([row]) => has(2, row))
        .map(([row, work]) => [work, ...columns.map(([name]) => cell(results.get(browser, size, row, name)))]);
      const table = formatTable({ head: ["ms", ...columns.map(([, { label }]) => label)], rows });
      return `### ${BROWSER_LABELS[browser]}, ${formatCount(size)} logins\n\n${table}`;
    });
  });
}

function otherTable(results: Results): string {
  const places = Object.keys(PLACES).filter((place) =>
    results.figures.some(({ key }) => key[0] === place && key[2] in OTHER_ROWS),
  );
  const rows = new Map<string, string[]>();
  for (const [row, describe] of Object.entries(OTHER_ROWS)) {
    const format = row.endsWith("-mb") ? (value: number) => `${formatNumber(value)} MB` : formatTime;
    for (const [, size, , who] of results.figures.map(({ key }) => key).filter((key) => key[2] === row)) {
      const cells = places.map((place) => cell(results.get(place, size, row, who), format));
      rows.set([row, size, who].join(), [describe(who), formatCount(size), ...cells]);
    }
  }
  const head = ["Work", "Logins", ...places.map((place) => PLACES[place]!)];
  return rows.size ? formatTable({ head, rows: [...rows.values()] }) : "";
}

function describeRun({ details, figures }: SavedRun): string {
  const { command, date, seconds, machine, versions, failures } = details;
  const software = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  return [
    `- \`${command}\`, on ${date}: ${figures.length} figures, in ${formatNumber(Math.round(seconds / 6) / 10)} minutes`,
    `  - Machine: ${machine}`,
    `  - Software: ${software.join(", ")}`,
    ...failures.map(({ step, message }) => `  - **Failed**: ${step}: ${message}`),
  ].join("\n");
}

/** The Markdown for each marked part of the docs page. */
export function reportSections(
  runs: SavedRun[],
  scope: Scope,
): Record<"rivals" | "others" | "targets" | "run", string> {
  const results = resultsOf(runs);
  const targets = [targetTable(results, TARGETS, BROWSERS, scope), targetTable(results, CSV_TARGETS, ["node"], scope)];
  return {
    rivals: rivalTables(results).join("\n\n"),
    others: otherTable(results),
    targets: targets.filter(Boolean).join("\n\n"),
    run: runs.map(describeRun).join("\n") || "No figures are saved. Run `npm run bench` to measure them.",
  };
}
