/* global rawBoth */
import { addAuthenticator, FIREFOX_PREFS, POPUP_PREFS, withPopup } from "../keys/authenticator.js";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { CHILD, openElements, PASSWORD, twice, withElements } from "./extension.js";

const SECOND = "quince hazel zebra";

test("the keyboard alone takes a vault through passwords, a passkey, locks and a reset", async ({ launch }) => {
  const extension = withElements({ options: { protection: "password" } });
  const browser = await launch({ extension, prefs: { ...FIREFOX_PREFS, ...POPUP_PREFS } });
  const user = await openElements(browser);
  const status = () => browser.logins.getStatus();

  await test.step("a first password is typed twice, and a very weak one gets a warning", async () => {
    await user.reaches("first-password", "Choose a password");
    expect(await user.text()).not.toContain(CHILD);
    await user.submit({ "New password": PASSWORD, "Repeat the password": "other" });
    await user.sees("The two entries differ");
    await user.submit(twice("password1"));
    await user.reaches("weak-password", "submit again to use it anyway");
    expect((await status()).state).toBe("uninitialized");
    await user.submit(twice(PASSWORD));
    await user.reaches("settings-password", "Protected by your password");
    expect(await user.text()).toContain(CHILD);
    expect(await user.text()).not.toMatch(/Roaming|keyring/);
    await browser.logins.create(numbered(1)[0]);
  });

  await test.step("it locks, refuses a wrong password, and unlocks", async () => {
    await user.press("Lock now");
    await user.reaches("locked", "Enter your password");
    expect(await user.text()).not.toContain(CHILD);
    expect(await user.focusedName()).toBe("Password");
    await user.submit({ Password: "wrong" });
    await user.reaches("wrong-password", "That password is not right");
    await user.submit({ Password: PASSWORD });
    await user.sees(CHILD);
  });

  await test.step("the idle lock is set at run time", async () => {
    await user.press("Lock when not used", "ArrowUp");
    await expect.poll(async () => (await browser.logins.getSettings()).autoLockMinutes).toBe(240);
  });

  await test.step("a change of password needs the current one", async () => {
    await user.press("Change password");
    await user.submit({ "Current password": "wrong", ...twice(SECOND) });
    await user.reaches("change-password", "That password is not right");
    await browser.logins.unlock({ password: PASSWORD });
    await user.submit({ "Current password": PASSWORD });
    await user.sees("Saved.");
    await browser.logins.unlock({ password: SECOND });
  });

  await test.step("a passkey is added, and unlocks", async () => {
    await addAuthenticator(browser, user.realm);
    await user.press("Add a passkey");
    await user.submit({ "Current password": SECOND });
    await user.reaches("passkey-added", "Passkeys added: 1");
    await user.press("Lock now");
    await user.reaches("locked-passkey", "Unlock with a passkey");
    await user.press("Unlock with a passkey");
    await user.sees(CHILD);
  });

  await test.step("a passkey stands in for the password when protection is removed", async () => {
    await user.press("Remove protection");
    await user.reaches("remove-protection", "will be able to read your saved data");
    await user.press("Remove protection");
    await user.sees("Fill in this field");
    expect((await status()).protection).toBe("password");
    await user.press("Use a passkey instead");
    await user.reaches("settings-device", "No password is set");
    expect(await browser.logins.count()).toBe(1);
  });

  await test.step("a forgotten password leads to a reset, which has to be agreed to", async () => {
    await user.submit(twice(PASSWORD));
    await user.press("Lock now");
    await user.press("Forgot your password?");
    await user.reaches("forgot", "cannot be undone");
    await user.press("Delete and reset");
    expect(await status()).toMatchObject({ state: "locked", hasPassword: true });
    await user.tick("I understand that my saved data will be deleted");
    await user.press("Delete and reset");
    await user.sees("Choose a password");
  });

  await test.step("in the toolbar popup, a passkey's button opens a tab that asks for it", async () => {
    await user.submit(twice(PASSWORD));
    await user.press("Add a passkey");
    await user.submit({ "Current password": PASSWORD });
    await user.sees("Passkeys added: 1");
    await browser.logins.lock();
    await withPopup(browser, user.realm, async (popup) => {
      const find = () => [...popup.document.querySelector("logins-gate").shadowRoot.querySelectorAll("button")][1];
      while (!find()) await new Promise((resolve) => setTimeout(resolve, 20));
      find().click();
    });
    const tabs = () => user.realm.evaluate(() => chrome.extension.getViews({ type: "tab" }).length);
    await expect.poll(tabs).toBe(2);
    // Chromium's virtual authenticator serves only the tab that it was made in.
    if (browser.name === "chromium") await user.page.goto(browser.url("page.html?logins-passkey"));
    await expect.poll(async () => (await status()).state).toBe("unlocked");
  });
});

test("damage and a lost vault are told of, and each has a way forward", async ({ launch }) => {
  const browser = await launch({ extension: withElements() });
  await browser.logins.import(numbered(600));
  await browser.background.evaluate(async () => {
    const [keys] = await rawBoth((store) => store.getAllKeys());
    await rawBoth((store) => store.delete(keys.find((key) => key.startsWith("page-"))));
  });
  await browser.restartBackground();
  await browser.logins.search({ skipDamaged: true });
  const user = await openElements(browser);
  await user.reaches("damaged", "Part of your saved data is damaged");
  expect(await user.text()).toContain(CHILD);
  expect(await user.names()).toContain("Reset…");

  await browser.closeTabs();
  await browser.background.evaluate(() => rawBoth((store) => store.clear()));
  await browser.restartBackground();
  const later = await openElements(browser);
  await later.reaches("lost", "restore that before you reset");
  await later.press("Reset…");
  await later.tick("I understand that my saved data will be deleted");
  await later.press("Delete and reset");
  await later.sees(CHILD);
  expect(await browser.logins.getStatus()).toMatchObject({ damaged: false, state: "unlocked" });
});
