/* global raw, importedKeys, kdfRuns */
import { expect, test } from "../support/fixtures.js";
import { numbered } from "./replica.js";
import { RAW_ROWS, WATCH_KEYS } from "../faults/raw-rows.js";
import { filesHolding } from "../support/file-search.js";

const [LOGIN] = numbered(1);
const PASSWORD = { mode: "password", password: "correct horse" };
const KEYRING = { vault: "keys", sync: false };
const spec = (options) => ({ options, beforeInstall: WATCH_KEYS, background: RAW_ROWS });
const failure = (reason) => ({ code: "keyring", reason });
const sessionText = (browser) =>
  browser.background.evaluate(async () => JSON.stringify(await chrome.storage.session.get()));

test.describe("password mode", () => {
  test.use({ sharedExtension: spec({ protection: "password", contentScripts: "same-origin" }) });

  test("a new vault refuses calls until it has a password, and tells every context of each state", async ({
    shared,
  }) => {
    const page = await shared.openPage();
    const events = await page.recordEvents(["onStatusChanged"]);
    expect(await page.logins.getStatus()).toMatchObject({ state: "uninitialized", hasPassword: false });
    await expect(page.logins.create(LOGIN)).rejects.toMatchObject({ code: "locked" });
    await page.logins.protect(PASSWORD);
    await shared.stopBackground();
    await shared.logins.lock();
    await expect(page.logins.unlock({ password: "wrong" })).rejects.toMatchObject({ code: "wrongPassword" });
    await page.logins.unlock({ password: PASSWORD.password });
    await page.logins.unlock();
    await expect
      .poll(async () => (await events()).map(([, { state }]) => state))
      .toEqual(["unlocked", "locked", "unlocked"]);
  });

  test("it stays unlocked when the background restarts, with no new KDF run", async ({ shared }) => {
    await shared.logins.protect(PASSWORD);
    const login = await shared.logins.create(LOGIN);
    expect(await shared.background.evaluate(() => kdfRuns)).toBeGreaterThan(0);
    await shared.restartBackground();
    expect(await shared.logins.search()).toEqual([login]);
    expect(await shared.background.evaluate(() => kdfRuns)).toBe(0);
  });

  test("after lock() no context reads anything, not even as a missed event, and the session key is gone", async ({
    shared,
    site,
  }) => {
    await shared.logins.protect(PASSWORD);
    const contexts = [shared.background, await shared.openPage(), await shared.openContent(site.page("<p>"))];
    const { id } = await shared.logins.create({ ...LOGIN, origin: site.origin });
    for (const { logins } of contexts) expect(await logins.count()).toBe(1);
    expect(await sessionText(shared)).toContain("keys");
    const replay = () =>
      contexts[1].evaluate(
        () =>
          new Promise((resolve) => {
            const port = chrome.runtime.connect({ name: "webext-logins" });
            let heard = "";
            port.onMessage.addListener(({ part }) => (part.includes('"id":7,') ? resolve(heard) : (heard += part)));
            port.postMessage({ part: JSON.stringify({ listen: ["onCreated"], since: 0 }) });
            port.postMessage({ part: JSON.stringify({ id: 7, method: "addonId" }) });
          }),
      );
    expect(await replay()).toContain(LOGIN.password);

    await contexts[1].logins.lock();
    for (const { logins } of contexts) {
      for (const [method, ...args] of [
        ["search"],
        ["count"],
        ["get", id],
        ["getHistory", id],
        ["getDisabledOrigins"],
      ]) {
        await expect(logins[method](...args)).rejects.toMatchObject({ code: "locked" });
      }
    }
    expect(await replay()).not.toContain(LOGIN.password);
    expect(await sessionText(shared)).not.toContain("keys");
    await shared.restartBackground();
    await expect(shared.logins.search()).rejects.toMatchObject({ code: "locked" });
  });

  test("after a change of password only the new one opens it, and reset() is the way on without", async ({
    shared,
  }) => {
    await shared.logins.protect(PASSWORD);
    const login = await shared.logins.create(LOGIN);
    await shared.logins.protect({ mode: "password", password: "new" });
    await shared.logins.lock();
    await expect(shared.logins.protect({ mode: "device" })).rejects.toMatchObject({ code: "locked" });
    await expect(shared.logins.unlock({ password: PASSWORD.password })).rejects.toMatchObject({
      code: "wrongPassword",
    });
    await shared.logins.unlock({ password: "new" });
    expect(await shared.logins.search()).toEqual([login]);
    await shared.logins.lock();
    await shared.logins.reset();
    expect((await shared.logins.getStatus()).state).toBe("uninitialized");
  });
});

test("an idle vault locks by itself while the background sleeps", async ({ launch }) => {
  const browser = await launch({ extension: spec({ autoLockMinutes: 0.05 }) });
  const page = await browser.openPage();
  const events = await page.recordEvents(["onStatusChanged"]);
  await page.logins.protect(PASSWORD);
  await browser.stopBackground();
  await expect.poll(async () => (await events()).map(([, { state }]) => state)).toEqual(["unlocked", "locked"]);
  expect(await sessionText(browser)).not.toContain("keys");
});

test("any mode changes to any other under a new key, and only device mode keeps one in the vault", async ({
  launch,
  keyring,
}) => {
  const browser = await launch({ keyring, extension: spec({ keyring: KEYRING }) });
  await expect(browser.logins.lock()).rejects.toMatchObject({ code: "unsupported" });
  await browser.logins.import(numbered(300));
  const all = await browser.logins.search();
  const keys = new Set();
  const modes = ["password", "keyring", "device", "keyring", "password", "device"];
  for (const mode of modes) {
    await browser.logins.protect(mode === "password" ? PASSWORD : { mode });
    if (mode !== "device") await browser.logins.lock();
    await browser.restartBackground();
    await browser.logins.unlock(mode === "password" ? { password: PASSWORD.password } : {});
    expect(await browser.logins.getStatus()).toMatchObject({ protection: mode, hasPassword: mode === "password" });
    expect(await browser.logins.search()).toEqual(all);
    const { row: header } = await browser.background.evaluate(() => raw((store) => store.get("header")));
    expect("deviceKey" in header).toBe(mode === "device");
    keys.add(header.keyId);
  }
  expect(keys.size).toBe(modes.length);
});

for (const protection of ["device", "password", "keyring"]) {
  const isOnDisk = protection === "device";
  test(`a vault that starts in ${protection} mode ${isOnDisk ? "has" : "never has"} its key in the profile's files`, async ({
    launch,
    keyring,
  }) => {
    const browser = await launch({ keyring, extension: spec({ protection, keyring: KEYRING }) });
    if (protection === "password") await browser.logins.protect(PASSWORD);
    const login = await browser.logins.create(LOGIN);
    // The data key, and in keyring mode the secret that wraps it.
    const keys = await browser.background.evaluate(() => importedKeys);
    expect(keys.length).toBeGreaterThan(0);
    await browser.restartBackground();
    await browser.close();
    const needles = keys.flatMap((key) => [key, Buffer.from(key, "base64")]);
    expect(filesHolding([browser.profile], [...needles, PASSWORD.password]).length > 0).toBe(isOnDisk);

    await browser.start();
    expect((await browser.logins.getStatus()).state).toBe(protection === "password" ? "locked" : "unlocked");
    if (protection === "password") await browser.logins.unlock({ password: PASSWORD.password });
    expect(await browser.logins.search()).toEqual([login]);
  });
}

test.describe("keyring mode", () => {
  const extension = spec({ protection: "keyring", keyring: KEYRING });

  test("calls give the reason while the host or keyring is away, and work once it is back", async ({
    launch,
    keyring,
  }) => {
    const browser = await launch({ keyring, extension, host: false });
    await expect(browser.logins.create(LOGIN)).rejects.toMatchObject(failure("hostMissing"));
    expect(await browser.logins.getStatus()).toMatchObject({ state: "locked", protection: "keyring" });
    await browser.installHost(KEYRING.vault);
    const login = await browser.logins.create(LOGIN);

    await keyring.lock();
    await browser.restart();
    await expect(browser.logins.search()).rejects.toMatchObject(failure("keyringLocked"));
    await expect(browser.logins.unlock()).rejects.toMatchObject(failure("dismissed"));
    await keyring.stop();
    await expect(browser.logins.search()).rejects.toMatchObject(failure("noKeyring"));
    await keyring.start();
    expect(await browser.logins.search()).toEqual([login]);

    await browser.logins.lock();
    await browser.restartBackground();
    await expect(browser.logins.search()).rejects.toMatchObject({ code: "locked" });
    await browser.logins.unlock();
    expect(await browser.logins.search()).toEqual([login]);
  });

  test("with its keyring entry gone the data is kept, and the recovery password opens it", async ({
    launch,
    keyring,
  }) => {
    const browser = await launch({ keyring, extension });
    const recovery = { mode: "keyring", password: "recovery" };
    await browser.logins.protect(recovery);
    const login = await browser.logins.create(LOGIN);
    expect((await keyring.secretTool(["clear", "vault", KEYRING.vault])).status).toBe(0);
    await browser.restart();
    await expect(browser.logins.search()).rejects.toMatchObject(failure("keyMissing"));
    await expect(browser.logins.unlock()).rejects.toMatchObject(failure("keyMissing"));
    expect((await keyring.secretTool(["search", "vault", KEYRING.vault])).stdout).toBe("");

    await browser.logins.unlock({ password: "recovery" });
    await browser.logins.protect(recovery);
    await browser.logins.lock();
    await browser.logins.unlock();
    expect(await browser.logins.search()).toEqual([login]);
  });
});
