import { WATCH_KEYS } from "../faults/raw-rows.js";
import { PASSWORD } from "../keys/extension.js";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

// Firefox has no setAccessLevel, so its content scripts never see session storage.
const extension = {
  options: { contentScripts: "same-origin" },
  beforeInstall: `${WATCH_KEYS}
    globalThis.opened = chrome.storage.session.setAccessLevel({ accessLevel: "TRUSTED_AND_UNTRUSTED_CONTEXTS" });`,
};
const KEY = "webext-logins/key";

async function openToContent(browser, site) {
  await browser.background.evaluate(() => globalThis.opened);
  const content = await browser.openContent(site.page("<p>"));
  const read = (area) => content.evaluate((area) => chrome.storage[area].get(), area);
  const write = (items) => content.evaluate((items) => chrome.storage.session.set(items), items);
  return { content, read, write };
}

async function unlockedVault(browser) {
  await browser.logins.protect({ mode: "password", password: PASSWORD });
  await browser.logins.create(numbered(1)[0]);
}

test.use({ sharedExtension: extension });

test("a content script that can read session storage finds no key there", async ({ shared, site }) => {
  await unlockedVault(shared);
  const { read } = await openToContent(shared, site);
  const session = await read("session");
  expect(session[KEY].keys).toHaveLength(1);
  const seen = JSON.stringify([session, await read("local")]);
  // Every key of the background: the data key, and the one that seals it.
  const keys = await shared.background.evaluate(() => globalThis.importedKeys);
  expect(keys.length).toBeGreaterThan(1);
  const decoded = Buffer.from(session[KEY].keys[0].data, "base64");
  for (const key of keys) {
    expect([seen.includes(key), decoded.includes(key), decoded.includes(key, "base64")]).toEqual([false, false, false]);
  }
});

test("a content script that can write session storage cannot undo a lock", async ({ shared, site }) => {
  await unlockedVault(shared);
  const { content, read, write } = await openToContent(shared, site);
  const earlier = await read("session");
  // Until the lock, the same value does keep the vault open.
  await write(earlier);
  await shared.restartBackground();
  expect(await shared.logins.count()).toBe(1);
  await expect(content.logins.setAutoLock(null)).rejects.toMatchObject({ code: "permission" });

  await shared.logins.lock();
  await write(earlier);
  await shared.restartBackground();
  await expect(shared.logins.count()).rejects.toMatchObject({ code: "locked" });
});

test("a content script that can write session storage cannot undo a restart of the browser", async ({
  launch,
  site,
}) => {
  const browser = await launch({ extension });
  await unlockedVault(browser);
  const { [KEY]: earlier } = await (await openToContent(browser, site)).read("session");
  await browser.restart();
  await (await openToContent(browser, site)).write({ [KEY]: earlier });
  await browser.restartBackground();
  await expect(browser.logins.count()).rejects.toMatchObject({ code: "locked" });
});
