import { expect, test } from "../support/fixtures.js";
import { copyProfile } from "../threats/profile-copy.js";
import { numbered } from "../vault/replica.js";
import {
  addAuthenticator,
  callPasskey,
  FIREFOX_PREFS,
  lendAuthenticator,
  POPUP_PREFS,
  RP_ID,
  withPopup,
} from "./authenticator.js";
import { KEYS_EXTENSION, PASSWORD } from "./extension.js";

const [LOGIN] = numbered(1);
const DISMISSED = { code: "permission", reason: "dismissed" };
const protect = (browser) => browser.logins.protect({ mode: "password", password: PASSWORD });

test("passkeys, from the first one to their removal", async ({ launch, browserKind, site }) => {
  const prefs = { ...FIREFOX_PREFS, ...POPUP_PREFS };
  const browser = await launch({ extension: KEYS_EXTENSION, prefs });
  const page = await browser.openPage();
  const call = (name, ...args) => callPasskey(page, name, ...args);
  const login = await browser.logins.create(LOGIN);
  let authenticator = await addAuthenticator(browser, page);

  await test.step("none is made for a vault that has no password or is locked, or for a bad rpId", async () => {
    await expect(call("addPasskey")).rejects.toMatchObject({ code: "invalid", field: "password" });
    await protect(browser);
    await expect(call("addPasskey", { rpId: "https://a.example" })).rejects.toMatchObject({ field: "rpId" });
    await expect(call("addPasskey", { rpId: "other.invalid" })).rejects.toMatchObject({
      code: "permission",
      message: expect.stringContaining('"https://other.invalid/*"'),
    });
    await browser.logins.lock();
    await expect(call("addPasskey")).rejects.toMatchObject({ code: "locked" });
    await expect(call("unlockWithPasskey")).rejects.toMatchObject({ code: "notFound" });
    expect(await authenticator.credentials()).toEqual([]);
    await browser.logins.unlock({ password: PASSWORD });
  });

  await test.step("one is added, and unlocks", async () => {
    await call("addPasskey");
    expect(await browser.logins.getPasskeys()).toMatchObject([{ rpId: browserKind === "firefox" ? RP_ID : null }]);
    await browser.logins.lock();
    expect(await browser.logins.getStatus()).toMatchObject({ state: "locked", protection: "password", passkeys: 1 });
    await call("unlockWithPasskey");
    expect(await browser.logins.search()).toEqual([login]);
  });

  await test.step("a popup and a content script are told at once to open a tab", async () => {
    const advice = { code: "unsupported", message: expect.stringContaining("tabs.create") };
    const unlock = (popup) => popup.passkey.unlockWithPasskey(popup.logins).finally(() => popup.close());
    await expect(withPopup(browser, page, unlock)).rejects.toMatchObject(advice);
    const content = await browser.openContent(site.page("<p>"));
    await expect(callPasskey(content, "unlockWithPasskey")).rejects.toMatchObject(advice);
    await content.close();
    await page.page.bringToFront();
  });

  await test.step("a prompt that the user refuses adds nothing", async () => {
    await authenticator.remove();
    authenticator = await addAuthenticator(browser, page, { isVerifying: false });
    await expect(call("addPasskey")).rejects.toMatchObject(DISMISSED);
    expect((await browser.logins.getStatus()).passkeys).toBe(1);
  });

  await test.step("another authenticator opens nothing, until it has a passkey of its own", async () => {
    await authenticator.remove();
    authenticator = await addAuthenticator(browser, page);
    await browser.logins.lock();
    await expect(call("unlockWithPasskey")).rejects.toMatchObject(DISMISSED);
    await browser.logins.unlock({ password: PASSWORD });
    await call("addPasskey");
    await browser.logins.lock();
    await call("unlockWithPasskey");
    expect(await browser.logins.getStatus()).toMatchObject({ state: "unlocked", passkeys: 2 });
  });

  await test.step("a removed one opens nothing, and the password still does", async () => {
    await call("removePasskeys");
    await browser.logins.lock();
    await expect(call("unlockWithPasskey")).rejects.toMatchObject({ code: "notFound" });
    await browser.logins.unlock({ password: PASSWORD });
    expect(await browser.logins.search()).toEqual([login]);
  });

  await test.step("a new one, for a domain, unlocks after the browser restarts", async () => {
    // Chromium's authenticator cannot outlive its browser, so there the profile moves to a second one.
    await call("addPasskey", { rpId: RP_ID });
    const credentials = await authenticator.credentials();
    let restarted = browser;
    if (browserKind === "firefox") await browser.restart();
    else restarted = await launch({ extension: KEYS_EXTENSION, profile: copyProfile(browser) });
    const newPage = await restarted.openPage();
    if (browserKind === "firefox") await addAuthenticator(restarted, newPage, { credentials });
    else await lendAuthenticator(page, newPage);

    await expect(restarted.logins.search()).rejects.toMatchObject({ code: "locked" });
    await callPasskey(newPage, "unlockWithPasskey");
    expect(await restarted.logins.search()).toEqual([login]);
  });
});
