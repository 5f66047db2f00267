/* global importedKeys */
import { filesHolding } from "../support/file-search.js";
import { expect, test } from "../support/fixtures.js";
import { waitFor } from "../support/wait.js";
import { pathsOfCopy } from "./copy-files.js";
import { WATCH_KEYS } from "./raw-rows.js";

// LevelDB skips about one flush in a hundred that meets a write. Nothing can make it, so the flush is kept from it.
function skipFlushAfterDeletion() {
  const { deleteDatabase } = IDBFactory.prototype;
  let isNext = false;
  globalThis.skipped = 0;
  indexedDB.deleteDatabase = (name) => {
    const isSkipped = isNext;
    isNext = name === "webext-logins";
    if (isSkipped) globalThis.skipped++;
    return deleteDatabase.call(indexedDB, isSkipped ? "no such database" : name);
  };
}

test("protect erases the old key even if the flush beside its refill is lost", async ({ launch }) => {
  const browser = await launch({ extension: { beforeInstall: WATCH_KEYS } });
  const login = await browser.logins.create({ httpRealm: "API", username: "token", password: "one" });
  await browser.background.evaluate(skipFlushAfterDeletion);
  const filesWith = (key) => filesHolding(pathsOfCopy(browser, "main"), [Buffer.from(key, "base64").subarray(4, 20)]);

  for (let round = 1; round <= 3; round++) {
    const key = await browser.background.evaluate(() => importedKeys.at(-1));
    await waitFor("the key to be in a file", () => filesWith(key).length > 0);
    await browser.logins.protect({ mode: "device" });
    await waitFor("the old key to go", () => filesWith(key).length === 0, 10_000);
    expect(await browser.background.evaluate(() => globalThis.skipped)).toBe(round);
  }
  await browser.restartBackground();
  expect(await browser.logins.search()).toEqual([login]);
});
