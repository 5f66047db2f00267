import { startKeyring } from "../../src/testing/keyring.js";
import { RAW_ROWS, WATCH_KEYS } from "../faults/raw-rows.js";
import { addAuthenticator, callPasskey, FIREFOX_PREFS, PASSKEY_SPEC } from "../keys/authenticator.js";
import { launch } from "../support/driver.js";
import { waitFor } from "../support/wait.js";
import { numbered } from "../vault/replica.js";
import { copyOnceErased, copyProfile, storedWrap } from "./profile-copy.js";

export const LOGINS = numbered(50);
export const PASSWORDS = { old: "the old password", current: "correct horse", recovery: "way back in" };

const EXTENSION = {
  ...PASSKEY_SPEC,
  options: { keyring: { vault: "threats" } },
  beforeInstall: WATCH_KEYS,
  background: RAW_ROWS,
};

/** Takes a synced vault through every kind of protection, and copies the profile as soon as each is in place. */
async function takeCopies(browser) {
  const { logins } = browser;
  const copies = {};
  const secrets = {};

  await logins.import(LOGINS);
  await logins.sync();
  [secrets.deviceKey] = await browser.background.evaluate(() => globalThis.importedKeys);
  copies.device = copyProfile(browser);

  await logins.protect({ mode: "password", password: PASSWORDS.old });
  copies.oldPassword = await copyOnceErased(browser, secrets.deviceKey);
  secrets.oldPasswordWrap = await storedWrap(browser, "password");

  await logins.protect({ mode: "password", password: PASSWORDS.current });
  copies.password = await copyOnceErased(browser, secrets.oldPasswordWrap);

  const page = await browser.openPage();
  const authenticator = await addAuthenticator(browser, page);
  await callPasskey(page, "addPasskey");
  copies.passkey = copyProfile(browser);
  secrets.passkeyWrap = await storedWrap(browser, "passkeys");

  await callPasskey(page, "removePasskeys");
  copies.passkeyRemoved = await copyOnceErased(browser, secrets.passkeyWrap);

  await logins.protect({ mode: "keyring" });
  copies.keyringAlone = copyProfile(browser);

  await logins.protect({ mode: "keyring", password: PASSWORDS.recovery });
  await callPasskey(page, "addPasskey");
  copies.keyring = copyProfile(browser);
  secrets.keyringWrap = await storedWrap(browser, "keyring");

  await logins.reset();
  // A sync that the reset itself planned, or one at a start of the background, would be over after these.
  await browser.restartBackground();
  await waitFor("sync to rest", async () => {
    const { error, lastSynced } = (await logins.getStatus()).sync;
    return error?.message.includes("was reset") || lastSynced !== null;
  });
  copies.reset = await copyOnceErased(browser, secrets.keyringWrap);
  return { copies, secrets, page, credentials: await authenticator.credentials() };
}

/** Someone who uses the library, with the copies of their profile. Their keyring is left locked. */
export async function startOwner({ browserKind, headless }) {
  const keyring = await startKeyring();
  const settings = { browser: browserKind, headless, keyring, extension: EXTENSION, prefs: FIREFOX_PREFS };
  let browser;
  async function dispose() {
    await browser?.dispose();
    await keyring.close();
  }
  try {
    browser = await launch(settings);
    const taken = await takeCopies(browser);
    await keyring.lock();
    /** Starts a browser on a copy. It can reach the host, but the keyring only once a test unlocks that. */
    const open = (profile) => launch({ ...settings, profile, host: false });
    return { ...taken, keyring, open, dispose };
  } catch (error) {
    await dispose();
    throw error;
  }
}
