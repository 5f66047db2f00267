import { createHash } from "node:crypto";
import { afterEach, expect, test, vi } from "vitest";
import { Pace } from "../../src/roaming/pace.js";
import { createDevice, createGroup, login, passphrase, secret } from "./device.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const BUDGET = 102_400 - 20_480;

function noise(seed, length, encoding = "base64") {
  return createHash("shake256", { outputLength: length }).update(String(seed)).digest(encoding).slice(0, length);
}

/** Logins that have little in common, so that they compress worse than real ones do. */
function typical(count, from = 0) {
  return Array.from({ length: count }, (_, offset) => {
    const index = from + offset;
    const origin = `https://www.${noise(`host${index}`, 12, "hex")}.com`;
    const time = (name) => 1_500_000_000_000 + parseInt(noise(name + index, 9, "hex"), 16);
    return {
      origin,
      formActionOrigin: origin,
      username: `${noise(`user${index}`, 10, "hex")}@example.com`,
      password: noise(`password${index}`, 20),
      usernameField: "email",
      passwordField: "password",
      timeCreated: time("created"),
      timeLastUsed: time("used"),
      timePasswordChanged: time("changed"),
      timesUsed: index % 50,
    };
  });
}

const tokens = (count) => Array.from({ length: count }, (_, index) => secret(`token${index}`, noise(index, 2000)));

/** The most writes in any stretch of time of this length. */
function busiest(times, length) {
  return Math.max(...times.map((start) => times.filter((time) => time >= start && time < start + length).length));
}

test.each([
  ["500 typical logins", typical(500)],
  ["28 tokens of 2,000 characters", tokens(28)],
])("%s fit with five devices, also after a wipe, and leave 20 kB", async (_, rows) => {
  const { cloud, devices, settle, add } = await createGroup(4);
  for (const [index, { logins }] of devices.entries()) await logins.import(rows.filter((_, row) => row % 4 === index));
  await settle();
  cloud.wipe();
  await settle();
  await add();
  for (const device of devices) {
    expect(await device.logins.count()).toBe(rows.length);
    expect(await device.status()).toMatchObject({ state: "on" });
    expect(device.storage.bytesUsed()).toBeLessThanOrEqual(BUDGET);
  }
});

test("past the quota, the error says what fits, what roamed goes on roaming, and all works locally", async () => {
  const { devices, settle } = await createGroup(2);
  const [a, b] = devices;
  const { id } = await a.logins.create(login("early"));
  await settle();
  await a.logins.import(typical(2_500));
  await a.logins.create(secret("key", "late"));
  const error = await a.logins.sync().catch((error) => error);
  expect(error).toMatchObject({ code: "limit", message: expect.stringMatching(/^Only \d+ of 2502 /) });
  await settle();
  expect(await b.logins.count()).toBe(Number(/\d+/.exec(error.message)));
  expect(await b.logins.count({ username: "key" })).toBe(1);
  expect(await a.status()).toMatchObject({ state: "waiting", error: { code: "limit" } });
  expect(a.storage.bytesUsed()).toBeLessThanOrEqual(BUDGET);

  await a.logins.update(id, { password: "second" });
  await settle();
  expect(await b.logins.get(id)).toMatchObject({ password: "second" });

  await a.logins.remove(await a.logins.search({ usernameField: "email" }));
  await settle();
  for (const device of devices) {
    expect(await device.passwords()).toEqual(['"late"', "second"]);
    expect(await device.status()).toMatchObject({ state: "on" });
  }
});

test("devices that each bring too much keep their own, and fall silent within the budget", async () => {
  const { devices, settle } = await createGroup(3);
  for (const [index, { logins }] of devices.entries()) {
    await logins.import(
      Array.from({ length: 15 }, (_, row) => secret(`${index}-${row}`, noise(`${index}-${row}`, 3000))),
    );
  }
  await settle();
  for (const [index, device] of devices.entries()) {
    expect(await device.logins.count({ text: `${index}-` })).toBe(15);
    expect(device.storage.bytesUsed()).toBeLessThanOrEqual(BUDGET);
  }
});

test("a secret that is too long for the quota, or an extension that takes more, holds up only what does not fit", async () => {
  const { devices, settle } = await createGroup(2);
  const [a, b] = devices;
  const own = Object.fromEntries(Array.from({ length: 11 }, (_, index) => [`own${index}`, "x".repeat(8_000)]));
  await a.storage.set(own);
  await a.logins.import([secret("long", noise("long", 65_000)), secret("middle", noise("middle", 15_000)), login("a")]);
  await settle();
  expect(await b.passwords()).toEqual(["a-password"]);
  await a.storage.remove(Object.keys(own));
  await settle();
  expect(await b.logins.count()).toBe(2);
  expect((await a.status()).error.message).toMatch(/^Only 2 of 3 /);
});

test("devices that are gone for good hold no copy, and no quota after 90 days", async () => {
  const { devices, settle, add } = await createGroup(1);
  const [stayer] = devices;
  await stayer.logins.import(tokens(10));
  await settle();
  const alone = stayer.storage.bytesUsed();
  for (let count = 0; count < 6; count++) {
    await add();
    devices.pop();
  }
  expect(stayer.storage.bytesUsed()).toBeLessThan(alone + 6 * 330);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 91 * 86_400_000);
  await stayer.wake();
  expect(stayer.storage.bytesUsed()).toBe(alone);
});

test("edits of one login after another do not pile up items", async () => {
  const { devices } = await createGroup(1);
  const [{ logins, storage }] = devices;
  for (const row of typical(60)) {
    await logins.create(row);
    await logins.sync();
  }
  expect(storage.values.size).toBeLessThan(20);
});

async function createTimedDevice() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance", "Date"] });
  const device = createDevice({ isTimed: true });
  await device.logins.startRoaming({ passphrase });
  device.pass = async (seconds) => {
    for (let second = 0; second < seconds; second++) {
      await vi.advanceTimersByTimeAsync(1000);
      await device.service.roaming.ready();
    }
  };
  return device;
}

test("a token that is renewed every second is written every ten, and its last value arrives", async () => {
  const device = await createTimedDevice();
  for (let second = 0; second < 300; second++) {
    await device.logins.store(secret("token", second));
    await device.pass(1);
  }
  await device.pass(11);
  expect(busiest(device.storage.log, 60_000)).toBeLessThanOrEqual(14);
  const other = createDevice();
  other.storage.replace(device.storage.values);
  await other.logins.startRoaming({ passphrase });
  expect(await other.passwords()).toEqual(["299"]);
});

test("calls of sync() without pause stay within Chromium's 120 writes a minute and 1,800 an hour", () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const pace = new Pace();
  const times = [];
  while (performance.now() < 3_700_000) {
    vi.advanceTimersByTime(pace.delay({ isAwaited: true }));
    pace.noteWrite();
    times.push(performance.now(), performance.now());
  }
  expect(busiest(times, 60_000)).toBeLessThanOrEqual(104);
  expect(busiest(times, 3_600_000)).toBeLessThanOrEqual(1_520);
});

test("touch causes no write until sync(), and an idle device writes nothing and holds no timer", async () => {
  const device = await createTimedDevice();
  const { id } = await device.logins.create(login("a"));
  await device.pass(30);
  device.storage.log.length = 0;
  await device.logins.touch(id);
  device.writes.length = 0;
  await device.restart();
  await device.pass(30);
  expect([device.storage.log, device.writes, device.alarms, vi.getTimerCount()]).toEqual([[], [], [], 0]);
  expect(await device.logins.sync()).toEqual({ pushed: 1, pulled: 0 });
});

test("a write that the browser refuses is named, and tried again later", async () => {
  const { devices, settle } = await createGroup(2);
  const [a, b] = devices;
  await a.logins.create(login("a"));
  const refusal = new Error("This request exceeds the MAX_WRITE_OPERATIONS_PER_MINUTE quota.");
  vi.spyOn(a.storage, "set").mockRejectedValueOnce(refusal);
  await expect(a.logins.sync()).rejects.toMatchObject({ code: "storage" });
  expect(await a.status()).toMatchObject({ state: "waiting", error: { code: "storage" } });
  expect(a.alarms).toEqual([60_000]);
  await settle();
  expect(await b.passwords()).toEqual(["a-password"]);
});
