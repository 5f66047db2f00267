import { readdirSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../support/fixtures.js";
import { waitFor } from "../support/wait.js";
import { numbered } from "../vault/replica.js";

/** LevelDB writes a long record in blocks of this size, and a crash can come between any two. */
const BLOCK = 32_768;
const FIRST_LOG = "000003.log";

function logsOf({ profile }) {
  const folder = join(profile, "Default/IndexedDB");
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".log"));
  return names.map((name) => join(folder, name));
}

const untilRetired = (browser, name) =>
  waitFor(`${name} to be retired`, () => !logsOf(browser).some((log) => log.endsWith(name)));

test("a write that a crash cut in half does not cost the vault at a later start", async ({ launch }) => {
  const browser = await launch();
  const kept = await browser.logins.create({ httpRealm: "API", username: "before", password: "one" });
  await untilRetired(browser, FIRST_LOG);
  await browser.logins.import(numbered(1000));
  await browser.kill();
  const [log] = logsOf(browser);
  expect(statSync(log).size).toBeGreaterThan(2 * BLOCK);
  truncateSync(log, 2 * BLOCK);

  await browser.start();
  const added = await browser.logins.create({ httpRealm: "API", username: "after", password: "two" });
  await untilRetired(browser, log);
  await browser.close();
  await browser.start();
  expect(await browser.logins.search()).toEqual([kept, added]);
});
