import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

export interface Outcome extends Counts {
  name: string;
  /** Why the stage failed, when no failed test says so. */
  problem?: string;
}

export interface Stage {
  name: string;
  /** Node's arguments. A test runner is to write its JSON report to the given file. */
  command(report: string): string[];
  count?(report: string): Counts;
}

const NONE: Counts = { passed: 0, failed: 0, skipped: 0 };

const check = (name: string, ...args: string[]): Stage => ({ name, command: () => args });

export const CHECKS = [
  check("build", "--import", "tsx", "scripts/build.ts"),
  check("eslint", "node_modules/eslint/bin/eslint.js", "--max-warnings=0", "."),
  check("prettier", "node_modules/prettier/bin/prettier.cjs", "--check", "--log-level=warn", "."),
  check("types", "node_modules/typescript/bin/tsc"),
];

export function vitest(...args: string[]): Stage {
  const options = ["--allowOnly=false", "--reporter=default", "--reporter=json"];
  return {
    name: "vitest",
    command: (report) => ["node_modules/vitest/vitest.mjs", "run", ...options, `--outputFile.json=${report}`, ...args],
    count(report) {
      const { numTotalTests, numPassedTests: passed, numFailedTests: failed } = JSON.parse(report);
      return { passed, failed, skipped: numTotalTests - passed - failed };
    },
  };
}

export function playwright(project: string, ...args: string[]): Stage {
  const options = [`--project=${project}`, "--forbid-only", "--reporter=list,json"];
  return {
    name: project,
    command: () => ["node_modules/@playwright/test/cli.js", "test", ...options, ...args],
    count(report) {
      const { expected, unexpected, flaky, skipped } = JSON.parse(report).stats;
      return { passed: expected, failed: unexpected + flaky, skipped };
    },
  };
}

export function failedStage(name: string, problem: string): Outcome {
  return { name, ...NONE, problem };
}

export function runStage({ name, command, count }: Stage, stdio: "inherit" | "ignore" = "inherit"): Outcome {
  const folder = mkdtempSync(join(tmpdir(), "webext-logins-report-"));
  const report = join(folder, "report.json");
  try {
    const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
    const { status, signal } = spawnSync(process.execPath, command(report), { stdio, env });
    const outcome = { name, ...(count ? count(readFileSync(report, "utf8")) : NONE) };
    if (outcome.failed > 0) return outcome;
    if (status !== 0) return { ...outcome, problem: `it ended with ${signal ?? `status ${status}`}` };
    return count && outcome.passed + outcome.skipped === 0 ? { ...outcome, problem: "it ran no test" } : outcome;
  } catch {
    return failedStage(name, "it wrote no report");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function describe({ passed, failed, skipped, problem }: Outcome): string {
  const counts = Object.entries({ passed, failed, skipped }).filter(([, count]) => count > 0);
  const parts = counts.map(([word, count]) => `${count} ${word}`);
  return [...parts, ...(problem ? [`FAILED: ${problem}`] : [])].join(", ") || "ok";
}

/** Only tests count as passed. A skipped test counts as failed, and so does a stage that broke. */
export function summarize(outcomes: Outcome[]): { text: string; ok: boolean } {
  const passed = outcomes.reduce((sum, outcome) => sum + outcome.passed, 0);
  const failed = outcomes.reduce((sum, { failed, skipped, problem }) => sum + failed + skipped + (problem ? 1 : 0), 0);
  const lines = outcomes.map((outcome) => `  ${outcome.name.padEnd(10)}${describe(outcome)}`);
  return { text: [...lines, "", `${passed} passed, ${failed} failed`].join("\n"), ok: failed === 0 };
}
