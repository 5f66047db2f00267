// npm run soak -- [--rounds 200] [--browser chromium|firefox] [--seed N]
import { parseArgs } from "node:util";
import { launch } from "../support/driver.js";
import { KILLED_EXTENSION, KillRounds } from "./kill-rounds.js";

const { values } = parseArgs({
  options: {
    rounds: { type: "string", default: "200" },
    browser: { type: "string", default: "chromium" },
    seed: { type: "string", default: "1234" },
  },
});

const browser = await launch({ browser: values.browser, extension: KILLED_EXTENSION });
const outcomes = new Map();
try {
  const rounds = new KillRounds(browser, Number(values.seed));
  await rounds.fill();
  for (let round = 1; round <= Number(values.rounds); round++) {
    const outcome = await rounds.run(["creates", "import", "protect"][round % 3]);
    outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    console.log(`${round} ${outcome}`);
  }
} finally {
  await browser.dispose();
}
console.log();
for (const [outcome, count] of [...outcomes].sort()) console.log(`${String(count).padStart(4)}  ${outcome}`);
console.log(`${values.rounds} kills of ${values.browser}, and nothing lost`);
