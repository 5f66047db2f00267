/* global ChromeUtils, logins, secrets */
import { login, passphrase } from "../roaming/device.js";
import { extension, readPasswords } from "../roaming/extension.js";
import { expect, test } from "../support/fixtures.js";

/** Runs in Firefox: one sync of its own engine with the given records of the server. Gives what it uploads. */
async function runEngine(records, now) {
  const { storageSyncService } = ChromeUtils.importESModule(
    "resource://gre/modules/ExtensionStorageComponents.sys.mjs",
  );
  const { extensionStorageSync } = ChromeUtils.importESModule("resource://gre/modules/ExtensionStorageSync.sys.mjs");
  const store = await storageSyncService.getStorageAreaInstance();
  const engine = await store.bridgedEngine();
  const since = await engine.lastSync();
  await engine.syncStarted();
  const newer = records.filter(({ modified }) => modified * 1000 > since);
  await engine.storeIncoming(newer.map((record) => JSON.stringify(record)));
  const outgoing = (await engine.apply()).map((text) => JSON.parse(text));
  for (const { extId, changes } of await store.getSyncedChanges()) {
    extensionStorageSync.notifyListeners(extId, JSON.parse(changes));
  }
  const ids = outgoing.map(({ id }) => id);
  await engine.setUploaded(now * 1000, ids);
  await engine.setLastSync(now * 1000);
  await engine.syncFinished();
  return outgoing;
}

function createServer() {
  const records = new Map();
  let now = 1_700_000_000;
  return {
    text: () => JSON.stringify([...records.values()]),
    async sync(...profiles) {
      for (const profile of profiles) {
        const outgoing = await profile.privileged(runEngine, [...records.values()], ++now);
        for (const record of outgoing) records.set(record.id, { ...record, modified: now });
      }
    },
  };
}

test("two Firefox profiles that start apart meet through Firefox's own sync, and lose nothing", async ({ launch }) => {
  const server = createServer();
  const desktop = await launch({ extension });
  const laptop = await launch({ extension });
  const both = [desktop, laptop];
  const converge = (expected) =>
    expect(async () => {
      await server.sync(desktop, laptop);
      for (const { background } of both) expect(await background.evaluate(readPasswords)).toEqual(expected);
    }).toPass({ timeout: 90_000, intervals: [500] });

  await desktop.background.evaluate(() => secrets.set("key", "sk-roams"));
  const { id } = await desktop.logins.create(login("shared", "first"));
  const doomed = await laptop.logins.create(login("doomed"));
  for (const profile of both) await profile.logins.startRoaming({ passphrase });
  const key = ['"sk-roams"'];
  await converge({ key, "shared-user": ["first"], "doomed-user": ["doomed-password"] });

  await desktop.logins.update(id, { password: "from-desktop" });
  await desktop.logins.remove(doomed.id);
  await laptop.logins.update(id, { password: "from-laptop" });
  for (const profile of both) await profile.logins.sync();
  const merged = { key, "shared-user": ["from-laptop", "from-desktop", "first"] };
  await converge(merged);

  await desktop.background.evaluate(() => chrome.storage.sync.clear());
  await server.sync(desktop, laptop);
  await laptop.logins.create(login("later"));
  await laptop.logins.sync();
  await converge({ ...merged, "later-user": ["later-password"] });

  for (const { background } of both) {
    expect(await background.evaluate(async () => (await logins.getStatus()).roaming)).toMatchObject({ state: "on" });
  }
  expect(server.text()).toContain("webext-logins/roaming/");
  expect(server.text()).not.toMatch(/sk-roams|from-desktop|shared-user|shared\.example/);
});
