import { connectSecrets } from "../../src/secrets/index.js";
import { expect, test } from "../../src/testing/playwright.js";
import { buildTestExtension } from "../support/extension.js";
import { snippetSource } from "./snippets.js";

const extension = { background: snippetSource(["apiKey"]) };
// eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter
test.use({ extensionPath: async ({}, use) => use(await buildTestExtension("chromium", extension)) });

test("the secrets fixture shares the extension's values, turns and storage, and outlives its worker", async ({
  secrets,
  logins,
  getWorker,
  restartWorker,
}) => {
  expect(connectSecrets(logins)).toBe(secrets);
  const seen = [];
  secrets.watch("count", (value) => seen.push(value));
  await secrets.set("count", 1);

  let worker = await getWorker();
  let workersUpdate;
  const waiters = () => worker.evaluate(async () => (await navigator.locks.query()).pending.length);
  await secrets.update("count", async (old) => {
    workersUpdate = worker.evaluate(() => globalThis.secrets.update("count", (count) => count * 10));
    await expect.poll(waiters).toBe(1);
    return old + 1;
  });
  expect(await workersUpdate).toBe(20);
  await expect.poll(() => seen).toEqual([1, 2, 20]);

  worker = await restartWorker();
  await worker.evaluate(() => chrome.storage.local.set({ token: "old" }));
  expect(await secrets.migrate({ from: "local", keys: ["token"] })).toEqual(["token"]);
  expect(await worker.evaluate(() => chrome.storage.local.get("token"))).toEqual({});
  expect([await secrets.get("token"), await secrets.keys()]).toEqual(["old", ["count", "token"]]);
});
