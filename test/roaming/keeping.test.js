import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { connectSecrets } from "../../src/secrets/index.js";
import { createChain } from "../sync/chain.js";
import { numbered } from "../vault/replica.js";
import { createDevice, createGroup, login, passphrase } from "./device.js";

const randomText = (length) => randomBytes(length).toString("base64").slice(0, length);

/** A group whose logins were all removed, and a backup from before that. */
async function createEmptied(count) {
  const group = await createGroup(2);
  const [first] = group.devices;
  await first.logins.import(numbered(count));
  await group.settle();
  const backup = await first.dump();
  await first.logins.removeAll();
  await group.settle();
  return { ...group, backup };
}

test("a backup that is imported before roaming starts outlives the removal that it undoes", async () => {
  const { cloud, devices, settle, backup } = await createEmptied(2);
  const late = createDevice();
  cloud.exchange(late.storage);
  await late.logins.import(backup);
  await late.logins.startRoaming({ passphrase });
  devices.push(late);
  await settle();
  for (const device of devices) expect(await device.dump()).toEqual(backup);
});

test("so does one that is imported later, on a device that has not heard of every removal", async () => {
  const { add, devices, settle, backup } = await createEmptied(230);
  await (await add()).logins.import(backup);
  await settle();
  for (const { logins } of devices) expect(await logins.count()).toBe(backup.length);
});

test("an unchanged store that roams outlives a removal that comes through the host", async () => {
  const { devices, settle } = await createGroup(2);
  const [bridge, roamer] = devices;
  const hosted = createDevice();
  const { request } = createChain();
  async function syncAll() {
    for (const device of [hosted, bridge]) await device.sync(request);
    await settle();
    for (const device of [bridge, hosted]) await device.sync(request);
  }
  const { id } = await hosted.logins.create(login("a"));
  await syncAll();
  await hosted.logins.remove(id);
  await hosted.sync(request);
  await roamer.logins.store(login("a"));
  await settle();
  await syncAll();
  for (const device of [hosted, bridge, roamer]) expect(await device.passwords()).toEqual(["a-password"]);
});

test("a login that was moved out of the choice, and then removed, does not come back", async () => {
  const choice = { logins: ({ origin }) => origin !== "https://bank.example" };
  const { devices, settle } = await createGroup(2, { choice });
  const [{ logins }] = devices;
  const { id } = await logins.create(login("bnak"));
  await settle();
  await logins.update(id, { origin: "https://bank.example" });
  await settle();
  await logins.remove(id);
  await settle();
  for (const device of devices) expect(await device.passwords()).toEqual([]);
});

test("secrets stay the extension's own while only one device has the update that changes their origin", async () => {
  const { devices, settle } = await createGroup(2);
  const [updated, behind] = devices.map(({ logins }) => connectSecrets(logins));
  await behind.set("apiKey", "first");
  await settle();
  Object.assign(devices[0].service.options, {
    addonId: "vault-name",
    runtimeId: "test",
    install: { keyring: { vault: "vault-name" } },
  });
  expect(await updated.get("apiKey")).toBe("first");
  await settle();
  expect(await behind.get("apiKey")).toBe("first");
  await behind.set("apiKey", "second");
  await settle();
  expect([await updated.get("apiKey"), await behind.get("apiKey")]).toEqual(["second", "second"]);
});

test("a value that outgrows the quota keeps its old version there, and the devices come to rest", async () => {
  const { devices, settle } = await createGroup(3);
  const [here, there] = devices.map(({ logins }) => connectSecrets(logins));
  await here.set("grows", "small");
  await here.set("other", "before");
  await settle();
  await here.set("grows", randomText(65_000));
  await here.set("other", "after");
  await settle();
  expect(await devices[0].status()).toMatchObject({ state: "waiting", error: { code: "limit" } });
  expect([await there.get("grows"), await there.get("other")]).toEqual(["small", "after"]);
  expect(await here.get("grows")).toHaveLength(65_000);

  await here.set("grows", "small again");
  await settle();
  expect(await there.get("grows")).toBe("small again");
  expect(await devices[0].status()).toMatchObject({ state: "on" });
});

test("the devices come to rest when the histories of renewed logins fill the quota", async () => {
  const { devices, settle } = await createGroup(3);
  const [{ logins, status }] = devices;
  for (let renewal = 0; renewal < 5; renewal++) {
    for (let index = 0; index < 10; index++) {
      await logins.store({ httpRealm: "OAuth", username: `${index}`, password: randomText(2000) });
    }
    await settle();
  }
  expect(await status()).toMatchObject({ error: { code: "limit" } });
  for (const device of devices) expect(await device.logins.count()).toBe(10);
});
