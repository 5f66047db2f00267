import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BENCH_FOLDER } from "./build.js";
import { ROWS, type Row, type Suite } from "./contestants.js";
import { describeMachine, softwareVersions } from "./machine.js";
import { readOptions, USAGE, type Options } from "./options.js";
import { profiler } from "./profiler.js";
import { writeDocs } from "./report/docs.js";
import { reportSections } from "./report/sections.js";
import { Results, type Figure, type RunDetails } from "./results.js";
import { addRun, readRuns, writeRuns, type SavedRun } from "./saved.js";
import { measureCsv } from "./suites/csv.js";
import { measureIdle } from "./suites/idle.js";
import { measureItems } from "./suites/items.js";
import { measureLive } from "./suites/live.js";
import { measureMemory } from "./suites/memory.js";
import { measureMethods, measurePage } from "./suites/page.js";
import { measureStorage, storageSizes } from "./suites/storage.js";
import type { BrowserRun, Run } from "./suites/suite.js";
import { measureFirstSync, measureSyncOne } from "./suites/sync.js";

const ROOT = join(BENCH_FOLDER, "..");

const BROWSER_SUITES: [Suite, (run: BrowserRun) => Promise<void>][] = [
  ["page", measurePage],
  ["methods", measureMethods],
  ["memory", measureMemory],
  ["first-sync", measureFirstSync],
  ["sync-one", measureSyncOne],
  ["items", measureItems],
];

/** Installs the rivals if they are missing, and builds the host. Extensions are built from the source. */
function prepare({ suites }: Options): void {
  const node = (cwd: string, ...args: string[]): unknown =>
    execFileSync(process.execPath, args, { cwd, stdio: "inherit" });
  node(BENCH_FOLDER, "../scripts/ensure-packages.js");
  if (suites.length) node(ROOT, "--import", "tsx", "scripts/build.ts", "--no-types");
}

/** Filling a store, or judging what is too slow, gives figures in passing. They must not replace better ones. */
function wasAskedFor({ rows, sizes }: Options, { key: [, size, row] }: Figure): boolean {
  return !(row in ROWS) || (rows.includes(row as Row) && sizes.includes(size));
}

async function measure(options: Options): Promise<SavedRun> {
  const began = Date.now();
  const args = process.argv.slice(2);
  const details: RunDetails = {
    command: ["npm run bench", ...(args.length ? ["--", ...args] : [])].join(" "),
    date: new Date().toISOString().slice(0, 10),
    seconds: 0,
    machine: describeMachine(),
    versions: softwareVersions(options.browsers),
    steps: [],
    failures: [],
  };
  const results = new Results();
  const wants = (suite: Suite): boolean => options.suites.includes(suite);
  async function step(name: string, work: (run: Run) => Promise<void>): Promise<void> {
    const start = Date.now();
    function fail(message: string): void {
      console.error(`FAILED ${name}: ${message}`);
      details.failures.push({ step: name, message: message.split("\n")[0]! });
    }
    details.steps.push(name);
    await work({ options, results, fail }).catch((error) => fail(String(error)));
    console.log(`${name}: ${Math.round((Date.now() - start) / 1000)} s`);
    profiler.report(name);
  }

  prepare(options);
  profiler.isOn = options.profile;
  for (const browser of options.browsers) {
    for (const size of options.rows.length ? storageSizes(options) : []) {
      await step(`${browser}, ${size} logins`, (run) => measureStorage({ ...run, browser }, size));
    }
    for (const [suite, work] of BROWSER_SUITES) {
      if (wants(suite)) await step(`${browser}, ${suite}`, (run) => work({ ...run, browser }));
    }
  }
  if (wants("live")) await step("live", measureLive);
  if (wants("csv")) await step("csv", measureCsv);
  // These only wait, so they can share the machine.
  const idlers = wants("idle") ? options.browsers : [];
  await Promise.all(idlers.map((browser) => step(`${browser}, idle`, (run) => measureIdle({ ...run, browser }))));
  details.seconds = Math.round((Date.now() - began) / 1000);
  return { details, figures: results.figures.filter((figure) => wasAskedFor(options, figure)) };
}

function print(runs: SavedRun[]): void {
  console.log(`\n${Object.values(reportSections(runs, "measured")).filter(Boolean).join("\n\n")}`);
}

async function main(options: Options): Promise<void> {
  if (options.help) return console.log(USAGE);
  if (options.report) {
    print(readRuns());
  } else {
    if (process.platform !== "linux") throw new Error("The benchmark needs Linux, for gnome-keyring and /proc.");
    const run = await measure(options);
    print([run]);
    // A missed target is a figure like any other. A wrong answer or a crash fails the run.
    if (run.details.failures.length) process.exitCode = 1;
    if (options.saves) writeRuns(addRun(options.isFullRun ? [] : readRuns(), run));
  }
  if (!options.saves) return;
  await writeDocs(readRuns());
  console.log("\nWrote docs/performance.md and its chart.");
}

try {
  await main(readOptions(process.argv.slice(2)));
} catch (error) {
  console.error(`${(error as Error).message}\nFor the options: npm run bench -- --help`);
  process.exitCode = 1;
}
