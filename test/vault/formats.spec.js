/* global raw, secrets */
import { readFileSync } from "node:fs";
import { RAW_ROWS } from "../faults/raw-rows.js";
import { expect, test } from "../support/fixtures.js";

// The fixtures are the rows of real vaults, with bytes in base64. They are frozen: add new ones, and never edit these.
const FIXTURES = new URL("fixtures/", import.meta.url);

async function plant(rows, copies) {
  const revive = async (value) => {
    if (typeof value !== "object" || !value) return value;
    const bytes = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    if (value.Uint8Array) return bytes(value.Uint8Array);
    if (value.ArrayBuffer) return bytes(value.ArrayBuffer).buffer;
    if (value.CryptoKey) {
      return crypto.subtle.importKey("raw", bytes(value.CryptoKey), "AES-GCM", false, ["encrypt", "decrypt"]);
    }
    for (const name in value) value[name] = await revive(value[name]);
    return value;
  };
  const revived = Object.entries(await revive(rows));
  const replaceRows = (store) => (store.clear(), revived.forEach(([name, row]) => store.put(row, name)));
  for (const copy of copies) await raw(replaceRows, { copy });
}

const MODES = ["device", "password", "keyring"];
const KEYRING = { vault: "fixture", sync: false };

const EXTENSIONS = {
  1: { options: { keyring: KEYRING }, background: RAW_ROWS },
  2: {
    install: false,
    options: { keyring: KEYRING },
    background: `${RAW_ROWS}
      import { argon2id } from "webext-logins/argon2";
      import { installLogins } from "webext-logins/background";
      import { roaming } from "webext-logins/roaming";
      import { connectSecrets } from "webext-logins/secrets";
      globalThis.logins = installLogins({ keyring: ${JSON.stringify(KEYRING)}, kdf: argon2id, roaming });
      globalThis.secrets = connectSecrets(logins);`,
  },
};

async function plantFixture(browser, keyring, { rows, item, roamed }, format) {
  await browser.logins.reset();
  await browser.logins.count();
  if (item) {
    const attributes = Object.entries(item.attributes).flat();
    await keyring.secretTool(["store", "--label", "Key", ...attributes], item.secret);
  }
  await browser.background.evaluate(plant, rows, format === "1" ? ["main"] : ["main", "spare"]);
  await browser.restartBackground();
  if (roamed) await browser.background.evaluate((items) => chrome.storage.sync.set(items), roamed);
}

async function readLogins({ logins }) {
  const found = await logins.search();
  for (const login of found) login.history = await logins.getHistory(login.id);
  return found;
}

for (const [format, extension] of Object.entries(EXTENSIONS)) {
  test(`the frozen vault of format ${format} opens whole in each mode, and takes a change`, async ({
    launch,
    keyring,
  }) => {
    const browser = await launch({ keyring, extension });
    const { logins } = browser;
    for (const mode of MODES) {
      const fixture = JSON.parse(readFileSync(new URL(`format-${format}-${mode}.json`, FIXTURES), "utf8"));
      const { password, passkey, item, roamed, expected } = fixture;
      await plantFixture(browser, keyring, fixture, format);
      await logins.unlock(item ? {} : { password });
      if (item) await logins.lock().then(() => logins.unlock({ password }));
      if (passkey) await logins.lock().then(() => logins.unlock({ passkey }));

      const found = await readLogins(browser);
      expect(found).toEqual(expected.logins);
      expect(await logins.getDisabledOrigins()).toEqual(expected.disabledOrigins);
      if (format !== "1") {
        expect(await browser.background.evaluate(() => secrets.get("session"))).toEqual({ token: "abc", expires: 1 });
      }
      await logins.touch(found[0].id);
      await browser.restartBackground();
      const status = { protection: mode, damaged: false, copies: 2 };
      expect(await logins.getStatus()).toMatchObject(status);
      if (roamed) expect((await logins.getStatus()).roaming).toMatchObject({ state: "on", error: null });
    }
  });
}
