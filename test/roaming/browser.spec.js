/* global logins, secrets */
import { expect, test } from "../support/fixtures.js";
import { login, passphrase } from "./device.js";
import { extension } from "./extension.js";

test("in a browser, roaming keeps to the real quota, wakes for a change, and writes nothing when idle", async ({
  launch,
}) => {
  const browser = await launch({ extension });
  const page = await browser.openPage();
  const readArea = () => page.evaluate(() => chrome.storage.sync.get(null));
  const status = async () => (await browser.logins.getStatus()).roaming;
  expect(await status()).toEqual({ state: "off", error: null, bytesUsed: 0 });

  await browser.logins.create(login("first"));
  await page.logins.startRoaming({ passphrase });
  const area = await readArea();
  await browser.restartBackground();
  expect(await status()).toMatchObject({ state: "on", error: null });
  expect(await readArea()).toEqual(area);

  await test.step("a sleeping background writes again what the extension has cleared", async () => {
    await browser.stopBackground();
    await page.evaluate(() => chrome.storage.sync.clear());
    await expect.poll(readArea).not.toEqual({});
  });

  await test.step("past the quota, the extension still has its 20 kB", async () => {
    await browser.background.evaluate(async () => {
      for (let index = 0; index < 40; index++) {
        await secrets.set(`token-${index}`, btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(1500)))));
      }
    });
    await expect(browser.logins.sync()).rejects.toMatchObject({ code: "limit" });
    const { bytesUsed } = await status();
    expect(await page.evaluate(() => chrome.storage.sync.getBytesInUse(null))).toBe(bytesUsed);
    expect(bytesUsed).toBeGreaterThan(75_000);
    const text = "x".repeat(6_800);
    await page.evaluate((items) => chrome.storage.sync.set(items), { a: text, b: text, c: text });
  });

  await browser.background.evaluate(() => logins.stopRoaming());
  expect(Object.keys(await readArea()).sort()).toEqual(["a", "b", "c"]);
  expect(await browser.logins.count()).toBe(41);
});
