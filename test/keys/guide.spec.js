/* global guide, hashes */
import { readFileSync } from "node:fs";
import { RAW_ROWS } from "../faults/raw-rows.js";
import { expect, test } from "../support/fixtures.js";
import { copyOnceErased, copyProfile, filesWithSecret, storedWrap } from "../threats/profile-copy.js";
import { numbered } from "../vault/replica.js";
import { addAuthenticator, FIREFOX_PREFS, PASSKEY_SPEC, POPUP_PREFS, withPopup } from "./authenticator.js";
import { PASSWORD } from "./extension.js";

const GUIDE = readFileSync(new URL("../../docs/protection.md", import.meta.url), "utf8");
const SNIPPETS = GUIDE.match(/(?<=```js\n).*?(?=```)/gs);
const [PASSWORD_BACKGROUND, PASSWORD_PAGE, PASSKEY_PAGE, ARGON2_BACKGROUND] = SNIPPETS;

/** Notes each hash's costs, and how many turns a chain of messages and timers got while it ran. */
const WATCH_HASHES = `
  globalThis.hashes = [];
  const { derive } = argon2id;
  argon2id.derive = async (password, salt, costs) => {
    let turns = 0;
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => setTimeout(() => port2.postMessage(++turns), 10);
    port2.postMessage(0);
    const key = await derive(password, salt, costs);
    port1.close();
    hashes.push({ costs, turns });
    return key;
  };`;

function versionWith(background) {
  return {
    install: false,
    connect: false,
    background: `${background}; ${RAW_ROWS}; globalThis.logins = chrome.logins;`,
    page: `${PASSWORD_PAGE} ${PASSKEY_PAGE} globalThis.guide = { whatToAsk, open, add, removeAll, openWithPasskey };`,
    manifest: { ...PASSKEY_SPEC.manifest, action: { default_popup: "page.html" } },
    files: { "unlock.html": '<!doctype html><meta charset="utf-8">' },
  };
}

test("the guide's snippets take an existing user to a password, a passkey and Argon2id", async ({ launch }) => {
  expect(SNIPPETS).toHaveLength(4);
  const browser = await launch({ extension: {}, prefs: { ...FIREFOX_PREFS, ...POPUP_PREFS } });
  const login = await browser.logins.create(numbered(1)[0]);
  let page;
  const call = (name, ...args) => page.evaluate((name, args) => guide[name](...args), name, args);
  async function update(background) {
    await browser.restart({ extension: versionWith(background) });
    page = await browser.openPage();
  }

  await test.step("the protection option alone leaves a device vault, which takes no password", async () => {
    await update(PASSWORD_BACKGROUND);
    await expect(browser.logins.unlock({ password: PASSWORD })).rejects.toMatchObject({ code: "invalid" });
    expect(await browser.logins.getStatus()).toMatchObject({ state: "unlocked", protection: "device" });
  });

  await test.step("the recipe protects it, and checks the password whether it is open or locked", async () => {
    expect(await call("whatToAsk")).toBe("a new password");
    await call("open", PASSWORD);
    expect(await call("whatToAsk")).toBe("nothing");
    await expect(call("open", "wrong")).rejects.toMatchObject({ code: "wrongPassword" });
    await browser.logins.lock();
    expect(await call("whatToAsk")).toBe("the password");
    await expect(call("open", "wrong")).rejects.toMatchObject({ code: "wrongPassword" });
    await call("open", PASSWORD);
    expect(await browser.logins.search()).toEqual([login]);
  });

  await test.step("a passkey unlocks in a tab, and the popup opens one", async () => {
    await addAuthenticator(browser, page);
    await call("add");
    await browser.logins.lock();
    await call("openWithPasskey");
    expect(await browser.logins.getStatus()).toMatchObject({ state: "unlocked", passkeys: 1 });
    await call("removeAll");
    expect((await browser.logins.getStatus()).passkeys).toBe(0);

    await withPopup(browser, page, (popup) => void popup.guide.openWithPasskey());
    const tabs = () => chrome.extension.getViews({ type: "tab" }).map(({ location }) => location.pathname);
    await expect.poll(() => page.evaluate(tabs)).toContain("/unlock.html");
  });

  await test.step("the password moves to Argon2id, and no file keeps its PBKDF2 wrap", async () => {
    const oldWrap = await storedWrap(browser, "password");
    await update(ARGON2_BACKGROUND + WATCH_HASHES);
    expect(filesWithSecret(copyProfile(browser), oldWrap)).not.toEqual([]);
    await call("open", PASSWORD);
    expect(filesWithSecret(await copyOnceErased(browser, oldWrap), oldWrap)).toEqual([]);
    await browser.logins.lock();
    await call("open", PASSWORD);
    expect(await browser.logins.search()).toEqual([login]);
  });

  await test.step("after reset() the recipe serves a new user", async () => {
    await browser.logins.reset();
    expect(await call("whatToAsk")).toBe("a new password");
    await call("open", "another");
    await addAuthenticator(browser, page);
    await call("add");
    await browser.logins.setAutoLock(5);
    expect(await browser.logins.getStatus()).toMatchObject({ state: "unlocked", passkeys: 1, copies: 2 });
  });

  await test.step("each hash had its full cost, and let other work run", async () => {
    const seen = await browser.background.evaluate(() => hashes);
    expect(seen).toMatchObject(Array(3).fill({ costs: { memory: 65_536, passes: 3 } }));
    // A hash that blocks gives none.
    for (const { turns } of seen) expect(turns).toBeGreaterThan(1);
  });
});
