import { expect, test } from "../support/fixtures.js";

const login = (username) => ({ httpRealm: "API", username, password: "secret" });

test("a profile keeps its storage through a clean exit, a kill and a new build", async ({ launch }) => {
  const driver = await launch();
  await driver.logins.create(login("before the exit"));
  await driver.background.evaluate(() => chrome.storage.session.set({ mark: 1 }));
  await driver.restart();
  expect(await driver.background.evaluate(() => chrome.storage.session.get("mark"))).toEqual({});
  await driver.logins.create(login("before the kill"));
  await driver.kill();
  await driver.start({ extension: { background: "globalThis.build = 2" } });

  expect(await driver.background.evaluate(() => globalThis.build)).toBe(2);
  expect((await driver.logins.search()).map(({ username }) => username)).toEqual([
    "before the exit",
    "before the kill",
  ]);
});

test("a stopped background stays stopped until it is needed, and loses its globals", async ({ shared, site }) => {
  const content = await shared.openContent(site.page());
  const run = await shared.backgroundRun();
  await shared.stopBackground();
  expect(await content.evaluate(() => location.origin)).toBe(site.origin);
  expect(await shared.isBackgroundRunning()).toBe(false);
  expect(await shared.backgroundRun()).not.toBe(run);
  expect(await shared.isBackgroundRunning()).toBe(true);
});

test("what is thrown in any context is thrown in the test", async ({ shared, site }) => {
  for (const realm of [shared.background, await shared.openPage(), await shared.openContent(site.page())]) {
    await expect(realm.evaluate(() => Promise.reject(new RangeError("too far")))).rejects.toThrow("too far");
  }
});

test("Chromium and Firefox can share one keyring", async ({ launch, keyring, browserKind }) => {
  const extension = { options: { keyring: { vault: "both" } } };
  const first = await launch({ extension, keyring });
  const second = await launch({ extension, keyring, browser: browserKind === "firefox" ? "chromium" : "firefox" });
  const created = await first.logins.create(login("shared"));
  await first.logins.sync();
  await second.logins.sync();
  expect(await second.logins.search()).toEqual([created]);
});
