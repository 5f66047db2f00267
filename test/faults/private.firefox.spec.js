import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

test('"Never remember history" gives storage, and the vault is back once it is off', async ({ launch }) => {
  const browser = await launch();
  const login = await browser.logins.create(numbered(1)[0]);
  await browser.restart({ prefs: { "browser.privatebrowsing.autostart": true } });
  const refusal = { code: "storage", message: expect.stringContaining("Never remember history") };
  await expect(browser.logins.search()).rejects.toMatchObject(refusal);
  await expect(browser.logins.create(numbered(1, 1)[0])).rejects.toMatchObject(refusal);
  await browser.restart({ prefs: { "browser.privatebrowsing.autostart": false } });
  expect(await browser.logins.search()).toEqual([login]);
});
