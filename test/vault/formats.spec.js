/* global raw */
import { readdirSync, readFileSync } from "node:fs";
import { RAW_ROWS } from "../faults/raw-rows.js";
import { expect, test } from "../support/fixtures.js";

// The fixtures are the rows of real vaults, with bytes in base64. They are frozen: add new ones, and never edit these.
const FIXTURES = new URL("fixtures/", import.meta.url);

async function plant(rows) {
  const revive = async (value) => {
    if (typeof value !== "object") return value;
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
  await raw((store) => (store.clear(), revived.forEach(([name, row]) => store.put(row, name))));
}

test("the frozen vault of each mode opens whole, and takes a change", async ({ launch, keyring }) => {
  const extension = { options: { keyring: { vault: "fixture", sync: false } }, background: RAW_ROWS };
  const browser = await launch({ keyring, extension });
  const { logins } = browser;
  const names = readdirSync(FIXTURES);
  expect(names).toEqual(
    expect.arrayContaining(["device", "password", "keyring"].map((mode) => `format-1-${mode}.json`)),
  );
  await logins.count();

  for (const name of names) {
    const { rows, password, item, expected } = JSON.parse(readFileSync(new URL(name, FIXTURES), "utf8"));
    if (item)
      await keyring.secretTool(["store", "--label", "Key", ...Object.entries(item.attributes).flat()], item.secret);
    await browser.background.evaluate(plant, rows);
    await browser.restartBackground();
    await logins.unlock(item ? {} : { password });
    if (item) await logins.lock().then(() => logins.unlock({ password }));

    const found = await logins.search();
    for (const login of found) login.history = await logins.getHistory(login.id);
    expect(found).toEqual(expected.logins);
    expect(await logins.getDisabledOrigins()).toEqual(expected.disabledOrigins);
    await logins.touch(found[0].id);
    await browser.restartBackground();
    expect(await logins.getStatus()).toMatchObject({ protection: rows.header.mode, damaged: false });
  }
});
