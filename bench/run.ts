import { execFileSync } from "node:child_process";
import { BENCH_FOLDER } from "./build.js";
import { describeMachine } from "./machine.js";
import { BROWSERS } from "./names.js";
import { readOptions, USAGE, type Options } from "./options.js";
import { profiler } from "./profiler.js";
import { writeDocs } from "./report/docs.js";
import { figureTables } from "./report/figures.js";
import { targetTable } from "./report/targets.js";
import { Results, type BrowserRun } from "./results.js";
import { measureManager } from "./suites/manager.js";
import { measureMemory } from "./suites/memory.js";
import { measurePage } from "./suites/page.js";
import { measureParts } from "./suites/parts.js";
import { measureStorage } from "./suites/storage.js";

async function measure(run: BrowserRun): Promise<void> {
  const { rows } = run.options;
  await measureStorage(run);
  if (rows.includes("parts")) await measureParts(run);
  if (rows.includes("page")) await measurePage(run);
  if (rows.includes("memory")) await measureMemory(run);
  if (rows.includes("manager")) await measureManager(run);
}

/** A missed target is a figure like any other. A wrong answer or a crash ends the run. */
async function main(options: Options): Promise<void> {
  if (options.help) return console.log(USAGE);
  if (process.platform !== "linux") throw new Error("The benchmark needs Linux, for /proc.");
  const machine = describeMachine(options.browsers);
  execFileSync(process.execPath, ["../scripts/ensure-packages.js"], { cwd: BENCH_FOLDER, stdio: "inherit" });
  profiler.isOn = options.profile;

  const runs = options.browsers.map((browser) => ({ browser, options, results: new Results() }));
  for (const run of runs) {
    const start = Date.now();
    await measure(run);
    console.log(`${BROWSERS[run.browser]} took ${Math.round((Date.now() - start) / 1000)} s.`);
  }
  profiler.report();

  const figures = `${machine}\n\n${figureTables(runs)}`;
  console.log(`\n${figures}\n\n${targetTable(runs)}`);
  if (!options.isFullRun) return;
  await writeDocs(figures);
  console.log("\nWrote docs/performance.md.");
}

try {
  await main(readOptions(process.argv.slice(2)));
} catch (error) {
  console.error(`${(error as Error).message}\nFor the options: npm run bench -- --help`);
  process.exitCode = 1;
}
