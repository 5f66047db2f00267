import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { argon2id } from "../../src/argon2/index.js";
import { createDevice, passphrase } from "./device.js";

// What a real Chromium put in `storage.sync`, with a changed and a removed login. It is frozen: never edit it.
const { items, logins } = JSON.parse(readFileSync(new URL("fixtures/format-1.json", import.meta.url), "utf8"));

test("a new device gets every login of the frozen format 1", async () => {
  const device = createDevice({ derive: argon2id.derive });
  device.storage.replace(Object.entries(items));
  await device.logins.startRoaming({ passphrase });

  const found = await device.logins.search();
  for (const login of found) login.history = await device.logins.getHistory(login.id);
  const byId = (a, b) => a.id.localeCompare(b.id);
  const asOwn = (login) => ({ ...login, origin: login.origin.replace("addon:fixture", "addon:test") });
  expect(found.sort(byId)).toEqual(logins.map(asOwn).sort(byId));
});
