import { afterEach, expect, test, vi } from "vitest";
import { connectSecrets } from "../../src/secrets/index.js";
import { createDevice, createGroup, passphrase } from "./device.js";

afterEach(() => vi.unstubAllGlobals());

/** Moves a key out of a device's own `storage.sync`, and leaves it there for the other devices. */
function migrateOn({ logins, storage }) {
  const get = async ([key]) => (storage.values.has(key) ? { [key]: storage.values.get(key) } : {});
  vi.stubGlobal("chrome", { storage: { sync: { get } } });
  return connectSecrets(logins).migrate({ from: "sync", keys: ["apiKey"], keep: true });
}

async function createMigrated(options) {
  const group = await createGroup(2, options);
  await group.devices[0].storage.set({ apiKey: "old" });
  await migrateOn(group.devices[0]);
  await group.settle();
  return group;
}

test("a value that a new device moves out of storage.sync does not replace one that was set since", async () => {
  const { cloud, devices, settle } = await createMigrated();
  await connectSecrets(devices[0].logins).set("apiKey", "new");
  await settle();

  const late = createDevice();
  cloud.exchange(late.storage);
  expect(await migrateOn(late)).toEqual(["apiKey"]);
  await late.logins.startRoaming({ passphrase });
  devices.push(late);
  await settle();
  for (const { logins } of devices) expect(await connectSecrets(logins).get("apiKey")).toBe("new");
});

test("the record of a moved key roams with its secret, so a sign-out stands on the other devices", async () => {
  const { devices, settle } = await createMigrated({ choice: { secrets: (name) => name === "apiKey" } });
  await connectSecrets(devices[0].logins).remove("apiKey");
  await settle();
  expect(await migrateOn(devices[1])).toEqual([]);
});

test("a choice gets each secret's name as it was given", async () => {
  const staying = 'session "a\\b"';
  const { devices, settle } = await createGroup(2, { choice: { secrets: (name) => name !== staying } });
  const [here, there] = devices.map(({ logins }) => connectSecrets(logins));
  await here.set(staying, 1);
  await here.set("roams", 2);
  await settle();
  expect(await there.keys()).toEqual(["roams"]);
});
