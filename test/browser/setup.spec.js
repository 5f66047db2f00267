import { expect, test } from "../support/fixtures.js";
import { loginAt, openEveryContext } from "./contexts.js";

const naming = (code, text) => ({ code, message: expect.stringContaining(text) });

test("without the storage permission, calls from every context name it", async ({ launch, site }) => {
  const driver = await launch({ extension: { permissions: [], options: { contentScripts: "same-origin" } } });
  for (const { logins } of await openEveryContext(driver, site)) {
    await expect(logins.create(loginAt(site.origin))).rejects.toMatchObject(naming("permission", "storage permission"));
    await expect(logins.search()).rejects.toMatchObject(naming("permission", "storage permission"));
    await expect(logins.getStatus()).rejects.toMatchObject(naming("permission", "storage permission"));
  }
});

test("autoLockMinutes without the alarms permission names it", async ({ launch }) => {
  const options = { protection: "password", autoLockMinutes: 5 };
  const { logins } = await launch({ extension: { permissions: ["storage"], options } });
  await expect(logins.protect({ mode: "password", password: "primary" })).rejects.toMatchObject(
    naming("permission", "alarms"),
  );
});

test.describe("with only the storage permission, a keyring vault and no other option", () => {
  test.use({ sharedExtension: { permissions: ["storage"], options: { keyring: { vault: "notes" } } } });

  test("logins are stored, and sync names the nativeMessaging permission", async ({ shared }) => {
    const { logins } = await shared.openPage();
    expect(await logins.create({ httpRealm: "API", username: "", password: "token" })).toMatchObject({
      origin: "addon:notes",
    });
    await expect(logins.sync()).rejects.toMatchObject(naming("permission", "nativeMessaging"));
    await expect
      .poll(async () => (await logins.getStatus()).sync)
      .toMatchObject({ state: "waiting", pending: 1, error: naming("permission", "nativeMessaging") });
  });

  test("a search by subdomain names the baseDomain option", async ({ shared }) => {
    const query = { origin: "https://a.example", acceptDifferentSubdomains: true };
    await expect(shared.logins.search(query)).rejects.toMatchObject(naming("unsupported", "baseDomain"));
  });

  test("a content script gets nothing, and hears of nothing", async ({ shared, site }) => {
    const content = await shared.openContent(site.page());
    const events = await content.recordEvents();
    const { id } = await shared.logins.create(loginAt(site.origin));
    const args = { create: [loginAt(site.origin, "bob")], search: [{ origin: site.origin }] };
    for (const [method, call] of Object.entries(content.logins)) {
      await expect(call(...(args[method] ?? [id])), method).rejects.toMatchObject(
        naming("permission", "contentScripts"),
      );
    }
    expect(await events()).toEqual([]);
    expect(await shared.logins.count()).toBe(1);
  });
});

test.describe("with a background that has not called installLogins", () => {
  const expose = `
    import { installLogins } from "webext-logins/background";
    import { connectLogins } from "webext-logins";
    Object.assign(globalThis, { installLogins, connectLogins });`;
  test.use({ sharedExtension: { install: false, connect: false, background: expose, page: expose, content: expose } });

  test("a page is told to call it", async ({ shared }) => {
    const call = (await shared.openPage()).evaluate(() => globalThis.connectLogins().count());
    await expect(call).rejects.toMatchObject(naming("unsupported", "installLogins()"));
  });

  test("a misspelt option throws, and installs nothing", async ({ shared: { background } }) => {
    const install = (options) => background.evaluate((given) => void globalThis.installLogins(given), options);
    await expect(install({ protecton: "password" })).rejects.toMatchObject({ code: "invalid", field: "protecton" });
    await expect(install({ protection: "pasword" })).rejects.toMatchObject({ code: "invalid", field: "protection" });
    expect(await background.evaluate(() => "logins" in chrome)).toBe(false);
  });

  test("a native browser.logins is left alone and returned", async ({ shared }) => {
    for (const [realm, start] of [
      [shared.background, "installLogins"],
      [await shared.openPage(), "connectLogins"],
    ]) {
      const isKept = await realm.evaluate((name) => {
        const native = (browser.logins = { isNative: true });
        const results = [globalThis[name]() === native, browser.logins === native];
        delete browser.logins;
        delete chrome.logins;
        return results;
      }, start);
      expect(isKept).toEqual([true, true]);
    }
  });

  test("installLogins in a content script opens no vault in the web page's storage", async ({ shared, site }) => {
    const content = await shared.openContent(site.page());
    const create = content.evaluate((login) => globalThis.installLogins().create(login), loginAt(site.origin));
    await expect(create).rejects.toMatchObject(naming("unsupported", "connectLogins()"));
    expect(await content.page.evaluate(() => indexedDB.databases())).toEqual([]);
  });
});
