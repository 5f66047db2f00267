import { ensureSystemPackages, FOR_TESTS } from "./system-packages.js";
import { CHECKS, failedStage, playwright, runStage, summarize, vitest, type Outcome } from "./test-stages.js";

const outcomes: Outcome[] = [];
try {
  ensureSystemPackages(FOR_TESTS);
} catch (error) {
  const { message } = error as Error;
  console.error(message);
  outcomes.push(failedStage("system", message));
}

for (const stage of [...CHECKS, vitest(), playwright("chromium"), playwright("firefox")]) {
  console.log(`\n== ${stage.name}`);
  outcomes.push(runStage(stage));
}

const { text, ok } = summarize(outcomes);
console.log(`\n== summary\n${text}`);
process.exitCode = ok ? 0 : 1;
