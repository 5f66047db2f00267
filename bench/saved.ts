import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH_FOLDER } from "./build.js";
import { Results, type Figure, type RunDetails } from "./results.js";

export interface SavedRun {
  details: RunDetails;
  figures: Figure[];
}

/** Every sample behind the docs. It is committed, so that a partial run in any clone can keep the other figures. */
const FILE = join(BENCH_FOLDER, "results.jsonl");

export function readRuns(): SavedRun[] {
  const runs: SavedRun[] = [];
  for (const line of existsSync(FILE) ? readFileSync(FILE, "utf8").split("\n").filter(Boolean) : []) {
    const item: RunDetails | Figure = JSON.parse(line);
    if ("key" in item) runs.at(-1)!.figures.push(item);
    else runs.push({ details: item, figures: [] });
  }
  return runs;
}

/** A line for each run, and then one for each of its figures. */
export function writeRuns(runs: SavedRun[]): void {
  const items = runs.flatMap(({ details, figures }) => [details, ...figures]);
  writeFileSync(FILE, items.map((item) => `${JSON.stringify(item)}\n`).join(""));
}

/** Earlier runs keep what `latest` did not measure, and the failures of steps that it did not try again. */
export function addRun(earlier: SavedRun[], latest: SavedRun): SavedRun[] {
  const measured = new Results(latest.figures);
  const kept = earlier.map(({ details, figures }) => ({
    details: { ...details, failures: details.failures.filter(({ step }) => !latest.details.steps.includes(step)) },
    figures: figures.filter(({ key }) => !measured.get(...key)),
  }));
  return [...kept, latest].filter(({ details, figures }) => figures.length || details.failures.length);
}

export function resultsOf(runs: SavedRun[]): Results {
  return new Results(runs.flatMap(({ figures }) => figures));
}
