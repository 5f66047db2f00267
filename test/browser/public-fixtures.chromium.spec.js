import { existsSync } from "node:fs";
import { relative } from "node:path";
import { expect, LoginsError, test } from "../../src/testing/playwright.js";
import { buildTestExtension } from "../support/extension.js";
import { loginAt } from "./contexts.js";

/** Like a user's: no key, so that its id comes from its path, and named from the configuration's folder. */
function useExtension(spec) {
  test.use({
    // eslint-disable-next-line no-empty-pattern
    extensionPath: async ({}, use, { config }) =>
      use(relative(`${config.configFile}/..`, await buildTestExtension("chromium", spec))),
  });
}

const PAGE = { "options.html": '<!doctype html><script src="page.js"></script>' };
const STRICT = { extension_pages: "default-src 'none'; script-src 'self'" };

test.describe("with no keyring", () => {
  // The background's own reference to the API is out of reach, as it is in a bundle.
  const background = "delete globalThis.logins; delete chrome.logins; delete globalThis.browser?.logins;";
  useExtension({ background, files: PAGE, manifest: { content_security_policy: STRICT, key: null } });

  test("logins seeds what a page reads, and sees and hears what it writes", async ({ logins, page, extensionId }) => {
    expect(await logins.count()).toBe(0);
    const seeded = await logins.create({ httpRealm: "API", username: "", password: "token" });
    expect(seeded.origin).toBe(`addon:${extensionId}`);
    const changed = new Promise((resolve) => logins.onChanged.addListener((...args) => resolve(args)));
    await page.goto(`chrome-extension://${extensionId}/options.html`);
    const written = await page.evaluate((id) => chrome.logins.update(id, { password: "next" }), seeded.id);
    expect(await changed).toEqual([written, seeded]);
    expect(await logins.search()).toEqual([written]);
  });

  test("logins keeps the order of calls, their errors and an undefined origin", async ({ logins }) => {
    const login = loginAt("https://a.example");
    const calls = [
      logins.count(),
      logins.create(login),
      logins.create(login),
      logins.search({ origin: undefined }),
      logins.count(),
    ];
    const [before, created, duplicate, undefinedOrigin, after] = await Promise.allSettled(calls);
    expect([before.value, after.value]).toEqual([0, 1]);
    expect(duplicate.reason).toBeInstanceOf(LoginsError);
    expect(duplicate.reason).toMatchObject({
      code: "duplicate",
      message: "This login already exists.",
      existingId: created.value.id,
    });
    expect(undefinedOrigin.reason).toMatchObject({ code: "invalid", field: "origin" });
  });

  test("a restarted worker has lost its globals, and listeners hear its first event", async ({
    logins,
    page,
    extensionId,
    getWorker,
    stopWorker,
    restartWorker,
  }) => {
    await (await getWorker()).evaluate(() => (globalThis.mark = 1));
    expect(await (await restartWorker()).evaluate(() => globalThis.mark)).toBeUndefined();

    const heard = [];
    logins.onCreated.addListener(({ username }) => heard.push(username));
    await page.goto(`chrome-extension://${extensionId}/options.html`);
    await logins.count();
    await stopWorker();
    await page.evaluate((login) => chrome.logins.create(login), loginAt("https://a.example"));
    await expect.poll(() => heard).toEqual(["alice"]);
  });

  test("a restarted browser has the logins, has locked them, and keeps listeners", async ({
    logins,
    context,
    restartBrowser,
    profilePath,
  }) => {
    const heard = [];
    logins.onCreated.addListener(({ username }) => heard.push(username));
    await logins.protect({ mode: "password", password: "primary" });
    await logins.create(loginAt("https://a.example", "alice"));

    expect(await restartBrowser()).not.toBe(context);
    await expect(logins.search()).rejects.toMatchObject({ code: "locked" });
    await logins.unlock({ password: "primary" });
    await logins.create(loginAt("https://a.example", "bob"));
    expect(await logins.count()).toBe(2);
    await expect.poll(() => heard).toEqual(["alice", "bob"]);
    expect(existsSync(`${profilePath}/Default/IndexedDB`)).toBe(true);
  });

  test("logins and its listeners go on after a test closes the other pages", async ({
    logins,
    context,
    page,
    extensionId,
  }) => {
    const heard = [];
    logins.onCreated.addListener(({ username }) => heard.push(username));
    await logins.count();
    await page.goto(`chrome-extension://${extensionId}/options.html`);
    for (const other of context.pages()) if (other !== page) await other.close();
    await page.evaluate((login) => chrome.logins.create(login), loginAt("https://a.example"));
    await expect.poll(() => heard).toEqual(["alice"]);
    await page.close();
    expect(await logins.count()).toBe(1);
  });

  test.describe("and Playwright's own options", () => {
    test.use({ locale: "de-DE", viewport: { width: 500, height: 400 } });

    test("the context has them", async ({ page }) => {
      expect(await page.evaluate(() => [navigator.language, innerWidth])).toEqual(["de-DE", 500]);
    });
  });
});

test.describe("with a keyring", () => {
  useExtension({ options: { keyring: { vault: "fixtures" } }, manifest: { key: null } });
  test.use({ keyringVault: "fixtures", keyringStore: "items" });

  test("the host reaches it, until the test locks it or takes it away", async ({ logins, keyring }) => {
    const { id } = await logins.create(loginAt("https://a.example"));
    const inKeyring = async () => (await keyring.secretTool(["lookup", "vault", "fixtures", "id", id])).stdout;
    await logins.sync();
    expect(await inKeyring()).toBe("password of alice");

    await keyring.lock();
    await logins.update(id, { password: "while locked" });
    await expect(logins.sync()).rejects.toMatchObject({ code: "keyring", reason: "dismissed" });
    await keyring.stop();
    await expect(logins.sync()).rejects.toMatchObject({ code: "keyring", reason: "noKeyring" });
    await keyring.start();
    await logins.sync();
    expect(await inKeyring()).toBe("while locked");
  });
});
