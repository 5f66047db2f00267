import { ensureSystemPackages, FOR_DESKTOPS } from "./system-packages.js";
import { CHECKS, failedStage, runStage, summarize, vitest, type Outcome } from "./test-stages.js";

function runStages(): Outcome[] {
  try {
    ensureSystemPackages(FOR_DESKTOPS);
  } catch (error) {
    return [failedStage("system", (error as Error).message)];
  }
  const build = CHECKS.filter(({ name }) => name === "build");
  const tests = vitest("--config=test/desktops/vitest.config.js", ...process.argv.slice(2));
  return [...build, tests].map((stage) => {
    console.log(`\n== ${stage.name}`);
    return runStage(stage);
  });
}

const { text, ok } = summarize(runStages());
console.log(`\n== summary\n${text}`);
process.exitCode = ok ? 0 : 1;
