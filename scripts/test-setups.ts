import { ensureSystemPackages, FOR_SETUPS } from "./system-packages.js";
import { CHECKS, failedStage, playwright, runStage, summarize, vitest, type Outcome } from "./test-stages.js";

function runStages(): Outcome[] {
  try {
    ensureSystemPackages(FOR_SETUPS);
  } catch (error) {
    return [failedStage("system", (error as Error).message)];
  }
  const stages = [
    ...CHECKS.filter(({ name }) => name === "build"),
    vitest("--config=test/setups/vitest.config.js"),
    playwright("chromium", "--config=test/setups/playwright.config.js"),
    playwright("firefox", "--config=test/setups/playwright.config.js"),
  ];
  return stages.map((stage) => {
    console.log(`\n== ${stage.name}`);
    return runStage(stage);
  });
}

const { text, ok } = summarize(runStages());
console.log(`\n== summary\n${text}`);
process.exitCode = ok ? 0 : 1;
