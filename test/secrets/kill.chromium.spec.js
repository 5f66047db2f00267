/* global secrets */
import { randomBytes } from "node:crypto";
import { filesHolding } from "../support/file-search.js";
import { expect, test } from "../support/fixtures.js";
import { migrateUntil } from "./migrate-until.js";
import { snippetSource } from "./snippets.js";

const extension = { permissions: ["storage"], background: snippetSource(["apiKey"]) };

test("kills before the removal and amid the erasing lose nothing, and an old, nearly full store is then erased", async ({
  launch,
}) => {
  const driver = await launch({ extension });
  const token = randomBytes(30).toString("base64url");
  const local = (keys) => driver.background.evaluate((keys) => chrome.storage.local.get(keys), keys);
  // These writes push the token out of LevelDB's log, into a file of its lowest level.
  await driver.background.evaluate(async (token) => {
    await chrome.storage.local.set({ token });
    for (const letter of "ab") await chrome.storage.local.set({ cache: letter.repeat(10_300_000) });
    await chrome.storage.sync.set({ shared: "from sync" });
  }, token);

  for (const point of ["before the removal", "amid the erasing"]) {
    await driver.background.evaluate(migrateUntil, "token", point);
    await driver.kill();
    expect(filesHolding([driver.profile], [token.slice(2, 18)])).not.toEqual([]);
    await driver.start();
    expect(await driver.background.evaluate(() => secrets.get("token"))).toBe(token);
  }
  expect(await local("token")).toEqual({});
  const outcome = await driver.background.evaluate(async () => [
    await secrets.migrate({ from: "local", keys: ["token"] }),
    await secrets.migrate({ from: "sync", keys: ["shared"] }),
    await secrets.get("shared"),
    await chrome.storage.sync.get(null),
    (await chrome.storage.local.getKeys()).filter((key) => !key.startsWith("webext-logins")),
  ]);
  expect(outcome).toEqual([[], ["shared"], "from sync", {}, ["cache"]]);
  await driver.close();
  expect(filesHolding([driver.profile], [token.slice(2, 18)])).toEqual([]);
});
