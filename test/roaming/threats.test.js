import { afterEach, expect, test, vi } from "vitest";
import { createDevice, createGroup, login, passphrase, secret } from "./device.js";

afterEach(() => vi.restoreAllMocks());

const PREFIX = "webext-logins/roaming/";

async function createHolder() {
  const group = await createGroup(2);
  const [device, other] = group.devices;
  const { id } = await device.logins.create(login("site"));
  await group.settle();
  return { ...group, device, other, id };
}

const mapValues = (values, change) => [...values].map(([name, value]) => [name, change(value)]);

test("storage.sync shows no origin, name, username, value or id", async () => {
  const { cloud, device, id, settle } = await createHolder();
  await device.logins.create(secret("openai", "sk-very-secret"));
  await settle();
  const decoded = [...cloud.server.values()].map(({ data }) => atob(data));
  const everything = JSON.stringify([...cloud.server]) + decoded.join();
  for (const text of ["site.example", "site-user", "site-password", "openai", "sk-very", id, passphrase]) {
    expect(everything).not.toContain(text);
  }
  for (const value of cloud.server.values()) expect(Object.keys(value)).toEqual(["v", "salt", "of", "data"]);
});

test("the size in storage.sync does not tell whether one secret is like another", async () => {
  const random = () => Buffer.from(crypto.getRandomValues(new Uint8Array(1500))).toString("base64");
  const token = random();
  const sizes = [];
  for (const guess of [token, random()]) {
    const { logins, storage } = createDevice();
    await logins.import([secret("token", token), secret("guess", guess)]);
    await logins.startRoaming({ passphrase });
    sizes.push(storage.bytesUsed());
  }
  // Ids and ticks are random, so the rest may fall on either side of one step of padding.
  expect(Math.abs(sizes[0] - sizes[1])).toBeLessThan(180);
});

test.each([
  ["values of any type", (values) => mapValues(values, () => null)],
  ["an added key", (values) => [...values, [`${PREFIX}__proto__`, "text"]]],
  ["changed ciphertext", (values) => mapValues(values, (value) => ({ ...value, data: `AAAA${value.data.slice(4)}` }))],
  ["data that is not base64", (values) => mapValues(values, (value) => ({ ...value, data: "*" }))],
  ["a changed count", (values) => mapValues(values, (value) => ({ ...value, of: 1e9 }))],
  ["a forged farewell", (values) => mapValues(values, (value) => ({ ...value, end: true }))],
  ["an item under another name", (values) => [[`${PREFIX}AAAAAAAAAAAA.0`, [...values.values()][0]]]],
])("garbage in storage.sync changes no login, is named, and is replaced: %s", async (_, spoil) => {
  const { device, settle, add } = await createHolder();
  const before = await device.dump();
  device.storage.replace(spoil(device.storage.values));
  await device.wake();
  await device.restart();
  expect(await device.status()).toMatchObject({ state: "waiting", error: { code: "corrupt" } });
  expect(await device.dump()).toEqual(before);

  await device.logins.sync();
  expect(await device.status()).toMatchObject({ state: "on", error: null });
  await settle();
  expect(await (await add()).dump()).toEqual(before);
});

test("an old copy put back in storage.sync changes no login, and is named", async () => {
  const { device, other, id, settle, add } = await createHolder();
  const doomed = await device.logins.create(login("doomed"));
  await settle();
  const old = [...other.storage.values];
  await device.logins.update(id, { password: "second" });
  await device.logins.remove(doomed.id);
  await settle();

  other.storage.replace(old);
  await settle();
  expect(await other.status()).toMatchObject({
    error: { code: "corrupt", message: expect.stringMatching(/old copy/) },
  });
  for (const each of [device, other, await add()]) expect(await each.passwords()).toEqual(["second"]);
});

test("an item from a newer release changes no login, is named, and is left alone", async () => {
  const { device, other, settle } = await createHolder();
  const newer = [`${PREFIX}next`, { v: 2, anything: [] }];
  device.storage.replace([...device.storage.values, newer]);
  await device.logins.create(login("more"));
  await settle();
  expect(await other.status()).toMatchObject({ state: "waiting", error: { code: "unsupported" } });
  expect(await other.passwords()).toEqual(["more-password", "site-password"]);
  expect([...other.storage.values]).toContainEqual(newer);

  const newcomer = createDevice();
  newcomer.storage.replace([newer]);
  await expect(newcomer.logins.startRoaming({ passphrase })).rejects.toMatchObject({ code: "unsupported" });
});

test("made-up salts cause at most six key derivations a day, and are removed after a month", async () => {
  const { device } = await createHolder();
  const forged = Array.from({ length: 50 }, (_, index) => [
    `${PREFIX}${String(index).padStart(12, "A")}.0`,
    { v: 1, salt: String(index).padStart(24, "A"), of: 1, data: "AAAA", costs: { memory: 2 ** 30 } },
  ]);
  device.storage.replace([...device.storage.values, ...forged]);
  device.derivations = 0;
  for (let run = 0; run < 3; run++) await device.restart();
  expect(device.derivations).toBe(6);
  expect(await device.status()).toMatchObject({ state: "waiting", error: { code: "wrongPassword" } });

  const newcomer = createDevice();
  newcomer.storage.replace(device.storage.values);
  await newcomer.logins.startRoaming({ passphrase });
  expect(await newcomer.passwords()).toEqual(["site-password"]);

  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 31 * 86_400_000);
  await device.wake();
  expect(await device.status()).toMatchObject({ state: "on" });
  expect(forged.filter(([name]) => device.storage.values.has(name))).toEqual([]);
});
