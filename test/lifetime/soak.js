// npm run soak -- [--browser chromium|firefox] [--steps 20000] [--kills 500] [--seed 1] [--upset 13] [--shrink 40] [--full]
import { parseArgs } from "node:util";
import { startKeyring } from "../../src/testing/keyring.js";
import { launch } from "../support/driver.js";
import { live } from "./life.js";
import { shrink } from "./shrink.js";
import { drawLife, fullLife } from "./steps.js";

const text = (value) => ({ type: "string", default: value });
const { values } = parseArgs({
  options: {
    browser: text("chromium"),
    steps: text("20000"),
    kills: text("500"),
    seed: text("1"),
    upset: text("13"),
    shrink: text("40"),
    full: { type: "boolean" },
  },
});
const { browser } = values;
const STEPS_PER_LIFE = 400;

/** Gives the failure, if there is one. */
async function attempt(life, tally) {
  const keyring = await startKeyring();
  try {
    await live(life, { launch: (settings) => launch({ browser, ...settings }), keyring, tally });
  } catch (error) {
    return error;
  } finally {
    await keyring.close();
  }
}

async function report({ settings, steps }, failure, name) {
  console.log(`\n${name} failed at step ${failure.stepsTaken}, with ${JSON.stringify(settings)}:\n`, failure);
  const fails = async (shorter) => (await attempt({ settings, steps: shorter }))?.stepsTaken;
  const shortest = await shrink(steps.slice(0, failure.stepsTaken), fails, Number(values.shrink));
  console.log(`\nThe shortest failing sequence found for ${name}, which a stop of the background follows:`);
  for (const step of shortest) console.log(JSON.stringify(step));
  process.exit(1);
}

const tally = { steps: 0, kills: 0 };
async function run(life, name) {
  const failure = await attempt(life, tally);
  if (failure) await report(life, failure, name);
  console.log(`${name}: ${Object.entries(tally).map(([what, count]) => ` ${count} ${what}`)}`);
}

if (values.full) await run(fullLife(), "the full vault");
for (let seed = Number(values.seed); tally.steps < Number(values.steps) || tally.kills < Number(values.kills); seed++) {
  await run(drawLife(seed, { browser, length: STEPS_PER_LIFE, upsetEvery: Number(values.upset) }), `seed ${seed}`);
}
console.log(`${browser} agreed with the model throughout.`);
