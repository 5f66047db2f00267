import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import axe from "axe-core";
import { startKeyring } from "../../src/testing/keyring.js";
import { addAuthenticator, FIREFOX_PREFS } from "../keys/authenticator.js";
import { launch } from "../support/driver.js";
import { expect, test as base } from "../support/fixtures.js";
import { twice } from "../ui/extension.js";
import { keyboardUser } from "../ui/keyboard-user.js";
import { ringClearingAlarm, VAULT } from "./builds.js";
import { formLogin, MIXED_CSV, PRIMARY } from "./samples.js";

/** Puppeteer's page, with its controls found by their text. */
function controlsOf(page) {
  const find = async (xpath) => {
    await expect.poll(() => page.$(`::-p-xpath(${xpath})`), { message: xpath }).not.toBeNull();
    return page.$(`::-p-xpath(${xpath})`);
  };
  return {
    page,
    press: async (name) =>
      (
        await find(
          `(//button[@aria-label="${name}" or .="${name}"] | //label[span[normalize-space()="${name}"]])[last()]`,
        )
      ).click(),
    type: async (label, text) => (await find(`//input[@id=//label[.="${label}"]/@for]`)).type(text),
    sees: (text) => expect.poll(() => page.evaluate(() => document.body.innerText)).toContain(text),
    markup: () => page.evaluate(() => document.body.outerHTML),
    async violations() {
      await page.evaluate(axe.source);
      return page.evaluate(async () => (await window.axe.run({ preload: false })).violations.map(({ id }) => id));
    },
  };
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter */
const test = base.extend({
  /** One Firefox for these tests, with a keyring but no host, and a folder for downloads. */
  firefox: [
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), "manager-"));
      const keyring = await startKeyring();
      const prefs = {
        ...FIREFOX_PREFS,
        "extensions.webextOptionalPermissionPrompts": false,
        // The panel would take the next test's Enter key.
        "browser.download.alwaysOpenPanel": false,
        "browser.download.panel.shown": true,
        "browser.download.folderList": 2,
        "browser.download.dir": folder,
      };
      const driver = await launch({ browser: "firefox", extension: "dist/firefox", keyring, prefs });
      await use(Object.assign(driver, { folder }));
      await driver.dispose();
      await keyring.close();
      rmSync(folder, { recursive: true });
    },
    { scope: "worker" },
  ],

  async manager({ firefox }, use) {
    await firefox.closeTabs();
    await firefox.logins.reset();
    await use(controlsOf((await firefox.openPage("manager.html")).page));
  },
});

test("a login is added, revealed, copied, edited, found, removed and restored", async ({ manager, firefox }) => {
  const { page, press, type, sees, markup, violations } = manager;
  await press("Add login");
  await type("Website", "a.example");
  await type("Username", "ada");
  await type("Password", "secret-one");
  expect(await violations()).toEqual([]);
  await press("Save");
  await press("Copy password");
  await sees("Copied");
  expect(await firefox.privileged(() => navigator.clipboard.readText())).toBe("secret-one");
  expect(await markup()).not.toContain("secret-");
  await press("Show password");
  await sees("secret-one");

  await press("Edit");
  await type("Password", "secret-two");
  await firefox.logins.create(formLogin("z.example", "zed"));
  await sees("2 logins");
  await press("Save");
  await sees("1 earlier password");
  expect(await violations()).toEqual([]);
  await page.type("[type=search]", "ada");
  await sees("1 of 2 logins");

  const [before] = await firefox.logins.search({ username: "ada" });
  await press("Remove");
  await press("Undo");
  await expect.poll(() => firefox.logins.get(before.id)).toEqual({ ...before, password: "secret-two" });
  expect(await firefox.logins.getHistory(before.id)).toMatchObject([{ password: "secret-one" }]);
});

test("a file is imported, and the logins are exported", async ({ manager, firefox }) => {
  const { page, press, sees, violations } = manager;
  await firefox.logins.create(formLogin("bank.example", "ada"));
  await sees("1 login");
  writeFileSync(join(firefox.folder, "mixed.csv"), MIXED_CSV);
  await (await page.$("#import-file")).uploadFile(join(firefox.folder, "mixed.csv"));
  await press("Use the file’s");
  await press("Import 3 logins");
  await sees("Updated: 1");
  expect(await violations()).toEqual([]);
  await press("Done");

  await press("Export");
  await press("Export 3 logins");
  const exported = () =>
    readdirSync(firefox.folder).includes("logins.json")
      ? readFileSync(join(firefox.folder, "logins.json"), "utf8")
      : "";
  await expect.poll(exported).toContain("secret-from-file");
});

test("a password and a passkey lock the page and unlock it", async ({ manager, firefox }) => {
  const { page, press, sees, markup } = manager;
  await firefox.logins.create(formLogin("a.example", "zelda"));
  const authenticator = await addAuthenticator(firefox);
  await press("Lock");
  const user = await keyboardUser(firefox, { page });
  await user.submit(twice(PRIMARY));
  await user.press("Add a passkey");
  await user.submit({ "Current password": PRIMARY });
  await user.sees("Passkeys added: 1");
  await user.press("Lock now");
  await user.sees("Enter your password");
  expect(await markup()).not.toContain("zelda");
  await user.press("Unlock with a passkey");
  await sees("zelda");
  await authenticator.remove();
});

test("a copied password is cleared from the clipboard, once that is allowed", async ({ manager, firefox }) => {
  const { page, press, sees } = manager;
  const clipboard = () => firefox.privileged(() => navigator.clipboard.readText());
  await firefox.logins.create(formLogin("a.example", "zelda"));
  await press("Copy password");
  await press("Clear after 30 seconds");
  await expect
    .poll(() => page.evaluate(() => browser.permissions.contains({ permissions: ["clipboardWrite"] })))
    .toBe(true);
  await sees("Copied");
  expect(await clipboard()).toBe("secret-a.example");
  await page.evaluate(ringClearingAlarm);
  await expect.poll(clipboard).toBe("");
});

test("the keyring is asked for with consent, set up by the command, and cut off when consent ends", async ({
  manager,
  firefox,
}) => {
  const { page } = manager;
  const granted = () => page.evaluate(() => browser.permissions.getAll());
  // The wait that follows the reset of a protected vault must not show before the keyring is set up.
  await firefox.logins.protect({ mode: "password", password: PRIMARY });
  await firefox.logins.reset();
  await manager.press("Keyring: Not set up");
  const user = await keyboardUser(firefox, { page });
  await user.press("Connect");
  await manager.sees("Host needed");
  await expect
    .poll(async () => (await user.text()).replace(/ +/g, " "))
    .toContain(`npx --no-install webext-logins install --vault ${VAULT} --firefox ${firefox.extensionId}`);
  expect((await granted()).data_collection).toEqual(["authenticationInfo"]);
  await firefox.installHost(VAULT);
  await user.press("Sync now");
  await manager.sees("Up to date");

  await user.press("Disconnect");
  await expect.poll(async () => (await granted()).data_collection).toEqual([]);
  await manager.sees("Not set up");
  await user.press("Connect");
  await manager.sees("Up to date");
  await page.evaluate(() => browser.permissions.remove({ data_collection: ["authenticationInfo"] }));
  await manager.sees("Not set up");
  expect((await granted()).permissions).not.toContain("nativeMessaging");
});

test("the toolbar button's popup shows the current tab's logins", async ({ manager, firefox, site }) => {
  await firefox.logins.import([
    formLogin("own", "zelda", { origin: site.origin }),
    formLogin("other.example", "stranger"),
  ]);
  await manager.sees("2 logins");
  await firefox.openTab(site.page("<title>A site</title>"));
  await firefox.privileged((id) => {
    const { ExtensionParent } = globalThis.ChromeUtils.importESModule("resource://gre/modules/ExtensionParent.sys.mjs");
    ExtensionParent.apiManager.global
      .browserActionFor(globalThis.WebExtensionPolicy.getByID(id).extension)
      .triggerAction(window);
  }, firefox.extensionId);
  const popupText = () =>
    firefox.background.evaluate(() => browser.extension.getViews({ type: "popup" })[0]?.document.body?.innerText ?? "");
  await expect.poll(popupText).toContain("zelda");
  expect(await popupText()).not.toContain("stranger");
});
