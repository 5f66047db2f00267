/* global logins, raw */
import { join } from "node:path";
import { releasedCheckout } from "./released.js";
import { deleteCopy } from "../faults/copy-files.js";
import { RAW_ROWS } from "../faults/raw-rows.js";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

const options = { keyring: { vault: "migration" } };
const PROTECTIONS = {
  device: { mode: "device" },
  password: { mode: "password", password: "primary" },
  keyring: { mode: "keyring", password: "recovery" },
};

/** The background never hears that its first write has ended, so each start takes the migration one step on. */
const STOP_AFTER_ONE_WRITE = `
  globalThis.firstWrite = new Promise((resolve) => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      const begun = transaction.apply(this, args);
      if (args[1] !== "readwrite" || !this.name.startsWith("webext-logins")) return begun;
      begun.addEventListener("complete", (event) => (event.stopImmediatePropagation(), resolve()));
      return begun;
    };
  });`;

async function readAll() {
  const found = (await logins.search()).sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const login of found) login.history = await logins.getHistory(login.id);
  return { found, disabled: await logins.getDisabledOrigins() };
}

/** Has the released commit write a vault with several pages, patches, and changes that the host lacks. */
async function launchReleased({ launch, keyring }, protection) {
  const background = `
    import { installLogins } from ${JSON.stringify(join(await releasedCheckout(), "src/background/index.ts"))};
    globalThis.logins = installLogins(${JSON.stringify(options)});
    ${RAW_ROWS}`;
  const browser = await launch({ keyring, extension: { options, install: false, connect: false, background } });
  await browser.logins.protect(protection);
  await browser.logins.import(numbered(1000));
  await browser.logins.setSavingEnabled("https://never.example", false);
  await browser.logins.sync();
  const names = await browser.background.evaluate(async () => {
    chrome.runtime.connectNative = () => {
      throw new Error("The host is away");
    };
    const some = await logins.search({ text: "77." });
    await Promise.all(some.map(({ id }) => logins.update(id, { password: "changed" })));
    await logins.remove(some[0].id);
    await logins.store({ httpRealm: "API", username: "", password: "t".repeat(6000) });
    return raw((store) => store.getAllKeys());
  });
  expect(names.filter((name) => name.startsWith("patch-"))).not.toEqual([]);
  expect((await browser.logins.getStatus()).sync.pending).toBe(11);
  return { browser, expected: await browser.background.evaluate(readAll) };
}

for (const [mode, protection] of Object.entries(PROTECTIONS)) {
  test(`a ${mode} vault of the released format opens whole, and sends what was pending`, async ({
    launch,
    keyring,
  }) => {
    const { browser, expected } = await launchReleased({ launch, keyring }, protection);
    const unlock = () => (mode === "password" ? browser.logins.unlock({ password: "primary" }) : undefined);
    await browser.kill();

    // Its steps are the main copy's stamp, the spare, and a first commit in each of the two.
    for (let step = 0; step < (mode === "device" ? 4 : 0); step++) {
      await browser.start({
        extension: { options: { keyring: { ...options.keyring, sync: false } }, beforeInstall: STOP_AFTER_ONE_WRITE },
      });
      await browser.background.evaluate(() => {
        void logins.setSavingEnabled("https://never.example", true);
        void logins.setSavingEnabled("https://never.example", false);
        return globalThis.firstWrite;
      });
      await browser.kill();
    }

    await browser.start({ extension: { options } });
    // Both copies are made while the vault is still locked.
    expect(await browser.logins.getStatus()).toMatchObject({ protection: mode, copies: 2 });
    if (mode === "password") {
      await browser.close();
      deleteCopy(browser, "main");
      await browser.start();
    }
    await unlock();
    expect(await browser.background.evaluate(readAll)).toEqual(expected);

    await browser.logins.sync();
    await browser.logins.reset();
    await browser.logins.sync();
    expect((await browser.background.evaluate(readAll)).found).toEqual(expected.found);
  });
}
