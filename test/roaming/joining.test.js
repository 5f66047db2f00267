import { expect, test } from "vitest";
import { createReplica } from "../vault/replica.js";
import { createDevice, createGroup, login, passphrase, settle } from "./device.js";
import { createCloud } from "./engines.js";

const ON = { state: "on", error: null };
const ASKS_FOR_PASSPHRASE = { state: "waiting", error: { code: "wrongPassword" } };

async function startApart(browser, passphrases) {
  const devices = passphrases.map(() => createDevice());
  for (const [index, { logins }] of devices.entries()) {
    await logins.create(login(`site${index}`));
    await logins.startRoaming({ passphrase: passphrases[index] });
  }
  const cloud = createCloud(browser);
  await settle(cloud, devices);
  return { cloud, devices };
}

test("without the option, the methods are unsupported", async () => {
  const { logins } = createReplica();
  await expect(logins.startRoaming({ passphrase })).rejects.toMatchObject({ code: "unsupported" });
  await expect(logins.stopRoaming()).rejects.toMatchObject({ code: "unsupported" });
});

test("bad arguments are named, and start nothing", async () => {
  const { logins, storage, status } = createDevice();
  for (const [options, field] of [
    [undefined, "options"],
    [{ passphrase: "" }, "passphrase"],
    [{ passphrase: 1 }, "passphrase"],
    [{ password: "x" }, "password"],
    [{ passphrase, discard: "yes" }, "discard"],
  ]) {
    await expect(logins.startRoaming(options)).rejects.toMatchObject({ code: "invalid", field });
  }
  await expect(logins.changeRoamingPassphrase({ passphrase })).rejects.toMatchObject({ code: "invalid" });
  await logins.create(login("a"));
  await logins.stopRoaming();
  expect(await logins.sync()).toEqual({ pushed: 0, pulled: 0 });
  expect(await status()).toEqual({ state: "off", error: null, bytesUsed: 0 });
  expect(storage.log).toEqual([]);
});

test("a second device sees that roaming is available, and only the right passphrase joins it", async () => {
  const [first, second] = [createDevice(), createDevice()];
  await first.logins.create(login("a"));
  await first.logins.startRoaming({ passphrase: "caf\u00e9" });
  await settle(createCloud("chromium"), [first, second]);
  expect(await second.status()).toEqual({ state: "available", error: null, bytesUsed: first.storage.bytesUsed() });

  await expect(second.logins.startRoaming({ passphrase })).rejects.toMatchObject({ code: "wrongPassword" });
  expect(second.storage.log).toEqual([]);
  await second.logins.startRoaming({ passphrase: "cafe\u0301" });
  expect(await second.dump()).toEqual(await first.dump());

  await second.restart();
  expect(await second.status()).toMatchObject(ON);
  expect(second.derivations).toBe(2);
});

test.each(["chromium", "firefox"])(
  "in %s, devices that start apart with one passphrase join unasked",
  async (browser) => {
    const { cloud, devices } = await startApart(browser, [passphrase, passphrase, passphrase]);
    for (const device of devices) {
      expect(await device.passwords()).toEqual(["site0-password", "site1-password", "site2-password"]);
      expect(await device.status()).toMatchObject(ON);
    }
    expect(new Set([...cloud.server.values()].map(({ salt }) => salt)).size).toBe(1);
  },
);

test.each(["chromium", "firefox"])("in %s, two passphrases are named, and giving either joins all", async (browser) => {
  const { cloud, devices } = await startApart(browser, ["one", "two", "two"]);
  for (const device of devices) expect(await device.status()).toMatchObject(ASKS_FOR_PASSPHRASE);
  expect(await devices[0].passwords()).toEqual(["site0-password"]);

  await devices[1].logins.startRoaming({ passphrase: "one" });
  await settle(cloud, devices);
  expect(await devices[2].status()).toMatchObject(ASKS_FOR_PASSPHRASE);
  await devices[2].logins.startRoaming({ passphrase: "one" });
  await settle(cloud, devices);
  for (const device of devices) {
    expect(await device.passwords()).toHaveLength(3);
    expect(await device.status()).toMatchObject(ON);
  }
});

test("two devices that each take up the other's passphrase at once can still agree on one", async () => {
  const { cloud, devices } = await startApart("firefox", ["one", "two"]);
  await devices[0].logins.startRoaming({ passphrase: "two" });
  await devices[1].logins.startRoaming({ passphrase: "one" });
  await settle(cloud, devices);
  for (const { logins } of devices) await logins.startRoaming({ passphrase: "one" });
  await settle(cloud, devices);
  for (const device of devices) {
    expect(await device.passwords()).toHaveLength(2);
    expect(await device.status()).toMatchObject(ON);
  }
});

test("after a change of passphrase, the old one reads and writes nothing, and no edit is lost", async () => {
  const { cloud, devices, settle } = await createGroup(2);
  const [a, b] = devices;
  await a.logins.create(login("before"));
  await settle();
  const unaware = createDevice();
  cloud.exchange(unaware.storage);
  await unaware.logins.startRoaming({ passphrase });

  await a.logins.changeRoamingPassphrase({ passphrase: "new" });
  await a.logins.create(login("after"));
  await unaware.logins.create(login("intruder"));
  await unaware.logins.sync();
  await settle([a, b, unaware]);
  expect(await a.status()).toMatchObject(ON);
  expect(await a.passwords()).toEqual(["after-password", "before-password"]);
  expect(await b.status()).toMatchObject(ASKS_FOR_PASSPHRASE);

  b.storage.log.length = 0;
  await b.logins.create(login("meanwhile"));
  await expect(b.logins.sync()).rejects.toMatchObject({ code: "wrongPassword" });
  await expect(b.logins.startRoaming({ passphrase })).rejects.toMatchObject({ code: "wrongPassword" });
  expect(b.storage.log).toEqual([]);
  expect(await b.passwords()).toEqual(["before-password", "meanwhile-password"]);

  await b.logins.startRoaming({ passphrase: "new" });
  await settle();
  expect(await a.passwords()).toEqual(["after-password", "before-password", "meanwhile-password"]);
  expect(await b.dump()).toEqual(await a.dump());
});

test("a device that has learned of a new passphrase does not take up new data under the old one", async () => {
  const { devices, settle } = await createGroup(2, { browser: "firefox" });
  const [a, b] = devices;
  await a.logins.changeRoamingPassphrase({ passphrase: "new" });
  await settle();
  const other = createDevice();
  await other.logins.startRoaming({ passphrase });
  await b.logins.create(login("later"));
  await settle([a, b, other]);
  expect(await other.passwords()).toEqual([]);
});

test("a device that missed a change of passphrase learns of it even after a wipe", async () => {
  const { cloud, devices, settle } = await createGroup(2);
  await devices[0].logins.changeRoamingPassphrase({ passphrase: "new" });
  await settle([devices[0]]);
  cloud.wipe();
  await settle();
  expect((await devices[1].status()).error.message).toMatch(/changed on another device/);
  expect(await devices[0].status()).toMatchObject(ON);
});

test("discard starts again when the passphrase is forgotten", async () => {
  const { cloud } = await createGroup(1);
  const oldKeys = [...cloud.server.keys()];
  const device = createDevice();
  cloud.exchange(device.storage);
  await device.logins.startRoaming({ passphrase: "new", discard: true });
  expect(await device.status()).toMatchObject(ON);
  expect(oldKeys.filter((key) => device.storage.values.has(key))).toEqual([]);
});

test("a device that stops takes its part out and keeps its logins, and the others keep theirs", async () => {
  const { cloud, devices, settle, add } = await createGroup(2);
  const [a, b] = devices;
  const { id } = await a.logins.create(login("a"));
  await settle();
  await a.logins.stopRoaming();
  expect(a.storage.written.filter((key) => a.storage.values.has(key))).toEqual([]);
  expect(await a.status()).toMatchObject({ state: "available" });
  await a.logins.remove(id);
  await a.logins.create(login("private"));
  await settle();
  expect(await (await add()).passwords()).toEqual(["a-password"]);

  // What was removed while roaming was off is not removed elsewhere.
  await a.logins.startRoaming({ passphrase });
  await settle();
  expect(await b.passwords()).toEqual(["a-password", "private-password"]);

  for (const { logins } of devices) await logins.stopRoaming();
  await settle();
  expect(cloud.server.size).toBe(0);
  expect(await b.status()).toEqual({ state: "off", error: null, bytesUsed: 0 });
  expect(await b.passwords()).toHaveLength(2);
});

test("reset stops roaming here and removes nothing elsewhere", async () => {
  const { devices, settle } = await createGroup(2);
  const [a, b] = devices;
  await a.logins.create(login("a"));
  await settle();
  await a.logins.reset();
  await settle();
  expect(await a.status()).toMatchObject({ state: "available" });
  expect(await a.passwords()).toEqual([]);
  await a.logins.startRoaming({ passphrase });
  expect(await a.dump()).toEqual(await b.dump());
  expect(await b.passwords()).toEqual(["a-password"]);
});

test("changes that arrive at a locked vault wait, and are merged when it is unlocked", async () => {
  const { devices, settle } = await createGroup(2);
  const [a, b] = devices;
  await b.logins.protect({ mode: "password", password: "primary" });
  await b.logins.lock();
  await a.logins.create(login("a"));
  await settle();
  await b.restart();
  expect(await b.status()).toMatchObject({ state: "waiting", error: { code: "locked" } });
  await b.logins.unlock({ password: "primary" });
  expect(await b.status()).toMatchObject(ON);
  expect(await b.passwords()).toEqual(["a-password"]);
});
