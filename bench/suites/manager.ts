import { join } from "node:path";
import { buildExtension } from "../../scripts/build-extension.js";
import type { Logins } from "../../src/logins/api.js";
import { launch } from "../../test/support/driver.js";
import { waitFor } from "../../test/support/wait.js";
import { PRECISE_CLOCKS, withScratch } from "../arena.js";
import { entries } from "../logins.js";
import type { BrowserRun } from "../results.js";

const SIZE = 10_000;
const ROUNDS = 15;

/** Runs in the manager's page. Gives the time from a call of `update` to the first frame that shows its result. */
async function timeEdit(username: string): Promise<number> {
  const { logins } = chrome as unknown as { logins: Logins };
  const list = document.querySelector("[role=listbox]")!;
  const shownName = list.querySelector("[role=option] bdi + bdi")!.textContent;
  const [login] = await logins.search({ username: shownName });
  const start = performance.now();
  // A space sorts first, so the row stays in view.
  void logins.update(login!.id, { username: ` ${username}` });
  do await new Promise(requestAnimationFrame);
  while (!list.textContent.includes(username));
  return performance.now() - start;
}

export function measureManager({ browser, options, results }: BrowserRun): Promise<void> {
  return withScratch(async (scratch) => {
    await buildExtension(scratch);
    const driver = await launch({ browser, extension: join(scratch, browser), prefs: PRECISE_CLOCKS });
    try {
      await driver.logins.import!(entries({ size: SIZE }));
      const page = await driver.openPage("manager.html");
      await waitFor("the list", () => page.evaluate(() => !!document.querySelector("[role=option]")));
      for (let round = 0; round < options.rounds(ROUNDS); round++) {
        results.add("manager edit", await page.evaluate(timeEdit, `edit-${round}-`));
      }
    } finally {
      await driver.dispose();
    }
  });
}
