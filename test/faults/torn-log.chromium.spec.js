import { statSync, truncateSync } from "node:fs";
import { expect, test } from "../support/fixtures.js";
import { waitFor } from "../support/wait.js";
import { numbered } from "../vault/replica.js";
import { filesOfCopy } from "./copy-files.js";

/** LevelDB writes a long record in blocks of this size, and a crash can come between any two. */
const BLOCK = 32_768;
const FIRST_LOG = "000003.log";

const logsOf = (browser) => ["main", "spare"].flatMap((copy) => filesOfCopy(browser, copy, /\.log$/));

const untilRetired = (browser, name) =>
  waitFor(`${name} to be retired`, () => !logsOf(browser).some((log) => log.endsWith(name)));

test("a write that is cut in half in the logs of both copies does not cost the vault later", async ({ launch }) => {
  const browser = await launch();
  const kept = await browser.logins.create({ httpRealm: "API", username: "before", password: "one" });
  await untilRetired(browser, FIRST_LOG);
  await browser.logins.import(numbered(1000));
  await browser.kill();
  const logs = logsOf(browser);
  expect(logs).toHaveLength(2);
  for (const log of logs) {
    expect(statSync(log).size).toBeGreaterThan(2 * BLOCK);
    truncateSync(log, 2 * BLOCK);
  }

  await browser.start();
  const added = await browser.logins.create({ httpRealm: "API", username: "after", password: "two" });
  for (const log of logs) await untilRetired(browser, log);
  await browser.close();
  await browser.start();
  expect(await browser.logins.search()).toEqual([kept, added]);
});

test("the 256th write retires both logs, and a kill then loses nothing", async ({ launch }) => {
  const browser = await launch();
  const { id } = await browser.logins.create({ httpRealm: "API", username: "token", password: "one" });
  await untilRetired(browser, FIRST_LOG);
  const logs = logsOf(browser);
  await browser.background.evaluate(async (id) => {
    for (let use = 0; use < 255; use++) await globalThis.logins.touch(id);
  }, id);
  expect(logs).toHaveLength(2);
  for (const log of logs) await untilRetired(browser, log);
  await browser.kill();
  await browser.start();
  expect(await browser.logins.get(id)).toMatchObject({ timesUsed: 256 });
  expect(await browser.logins.getStatus()).toMatchObject({ copies: 2 });
});
