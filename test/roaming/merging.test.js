import { afterEach, expect, test, vi } from "vitest";
import { createChain } from "../sync/chain.js";
import { numbered } from "../vault/replica.js";
import { createDevice, createGroup, login, secret } from "./device.js";

afterEach(() => vi.restoreAllMocks());

const DAY = 86_400_000;
const setTime = (time) => vi.spyOn(Date, "now").mockReturnValue(time);

/** Two devices that both hold one login. */
async function createPair(input = login("a", "first")) {
  const group = await createGroup(2);
  const [a, b] = group.devices;
  const { id } = await a.logins.create(input);
  await group.settle();
  return { ...group, a, b, id };
}

test("two changes of one password keep the loser in the history", async () => {
  const { a, b, id, settle } = await createPair();
  await a.logins.update(id, { password: "from-a" });
  setTime(Date.now() + 1000);
  await b.logins.update(id, { password: "from-b" });
  await settle();
  const [{ password, history }] = await a.dump();
  expect([password, ...history.map((entry) => entry.password)]).toEqual(["from-b", "from-a", "first"]);
  expect(await b.dump()).toEqual(await a.dump());
});

test("changes to different parts of a login are both kept", async () => {
  const { a, b, id, settle } = await createPair();
  await a.logins.update(id, { password: "second" });
  await b.logins.update(id, { usernameField: "email" });
  await settle();
  await a.logins.update(id, { username: "renamed" });
  await b.logins.update(id, { passwordField: "pass" });
  await settle();
  const both = { password: "second", usernameField: "email", username: "renamed", passwordField: "pass" };
  expect(await a.dump()).toMatchObject([both]);
});

test("a later edit wins although its clock is a day behind, and a secret's old value is kept nowhere", async () => {
  const { a, b, id, settle } = await createPair(secret("token", "first"));
  setTime(Date.now() - DAY);
  await b.logins.update(id, { password: '"second"' });
  await settle();
  expect(await a.dump()).toMatchObject([{ password: '"second"', history: [] }]);
  const table = await a.service.queue.run(async ({ store }) => {
    const values = [];
    await store.loadPrefix("");
    store.scan("", (value) => values.push(value));
    return JSON.stringify(values);
  });
  expect(table).toContain("second");
  expect(table).not.toContain("first");
});

test.each([
  ["a new password", (logins, id) => logins.update(id, { password: "second" }), 1],
  ["storing it unchanged", async (logins, id) => logins.store(await logins.get(id)), 1],
  ["a use", (logins, id) => logins.touch(id), 0],
])("against a removal elsewhere, %s leaves %s", async (_, edit, count) => {
  const { a, b, id, settle } = await createPair();
  await a.logins.remove(id);
  await edit(b.logins, id);
  await b.logins.sync();
  await settle();
  expect([await a.logins.count(), await b.logins.count()]).toEqual([count, count]);
});

test("a device that comes back after a year and a wipe brings back none of 600 removed logins", async () => {
  const { cloud, devices, settle } = await createGroup(2);
  const [a, away] = devices;
  await a.logins.import(numbered(600));
  await settle();
  expect(await away.logins.count()).toBe(600);
  await away.logins.create(login("offline"));
  await a.logins.removeAll();
  await settle([a]);
  cloud.wipe();
  setTime(Date.now() + 365 * DAY);
  await settle([a]);
  expect((await a.status()).bytesUsed).toBeLessThan(12_000);
  await settle();
  for (const device of devices) expect(await device.passwords()).toEqual(["offline-password"]);
});

test("a write of which only some items have arrived changes nothing until it is whole", async () => {
  const { cloud, a, b, id, settle } = await createPair(secret("big", "first"));
  const value = JSON.stringify("x".repeat(20_000));
  await a.logins.update(id, { password: value });
  await a.logins.sync();
  cloud.exchange(a.storage);
  cloud.exchange(b.storage, (name) => !name.endsWith(".1"));
  await b.logins.sync();
  expect(await b.passwords()).toEqual(['"first"']);
  await settle();
  expect(await b.passwords()).toEqual([value]);
  expect(await b.status()).toMatchObject({ state: "on" });
});

test("a copied profile's edits do not pass for later ones of the original", async () => {
  const { a, b, id, settle } = await createPair();
  const copy = createDevice();
  await copy.wake();
  for (const [name, row] of a.stored) copy.stored.set(name, row);
  await copy.restart();
  await a.logins.update(id, { password: "original" });
  await a.logins.sync();
  for (const password of ["copy-1", "copy-2"]) {
    await copy.logins.update(id, { password });
    await copy.logins.sync();
  }
  await settle([a, b, copy]);
  const [{ password, history }] = await b.dump();
  expect([password, ...history.map((entry) => entry.password)].sort()).toEqual([
    "copy-1",
    "copy-2",
    "first",
    "original",
  ]);
});

test("a token that was renewed over many runs of the background replaces the one that a device left with", async () => {
  const { a, b, id, settle } = await createPair(secret("token", 0));
  for (let run = 1; run <= 30; run++) {
    await a.logins.update(id, { password: String(run) });
    await a.restart();
  }
  expect((await a.status()).bytesUsed).toBeLessThan(1_500);
  await a.logins.remove(id);
  await settle();
  expect(await b.passwords()).toEqual([]);
});

test("a login that is lost with a page is taken back, and is no removal", async () => {
  const { a, b, id, settle } = await createPair();
  await b.logins.update(id, { password: "second" });
  await settle();
  await a.fold();
  for (const name of a.rowNames("page-")) a.flipByte(name);
  // Which pages hold what is the store's business, so roaming's own table is put back by hand.
  const table = new Map();
  await a.service.queue.run(({ store }) => store.scan("R", (value, key) => table.set(key, value)));
  await a.restart();
  expect(await a.status()).toMatchObject({ state: "waiting", error: { code: "corrupt" } });
  await a.service.queue.run(async ({ store, logins }) => {
    await store.acceptDamage();
    logins.recount();
    for (const [key, value] of table) store.set(key, value);
  });
  await settle();
  for (const device of [a, b]) expect(await device.passwords()).toEqual(["second"]);
});

test("changes pass through a device from the host to roaming and back, and then stop", async () => {
  const { devices, settle } = await createGroup(2);
  const [bridge, roamer] = devices;
  const hosted = createDevice();
  const chain = createChain();
  async function exchangeAll() {
    for (const device of [hosted, bridge]) await device.sync(chain.request);
    await settle();
    for (const device of [bridge, hosted]) await device.sync(chain.request);
  }
  const { id } = await hosted.logins.create(login("hosted"));
  await roamer.logins.create(login("roamer"));
  await exchangeAll();
  await roamer.logins.remove(id);
  await exchangeAll();
  for (const device of [hosted, bridge, roamer]) expect(await device.passwords()).toEqual(["roamer-password"]);

  const countWrites = () => [chain.commits.length, ...devices.map(({ storage }) => storage.log.length)];
  const before = countWrites();
  await exchangeAll();
  expect(countWrites()).toEqual(before);
});

test("what the developer leaves out is neither sent nor taken, and devices that differ on it fall silent", async () => {
  const choice = { secrets: (name) => name !== "session", logins: ({ origin }) => !origin.includes("bank") };
  const { devices, settle, add } = await createGroup(2);
  const choosy = await add({ choice });
  await choosy.logins.import([secret("session", "mine"), secret("key", "shared"), login("bank"), login("shop")]);
  await devices[0].logins.import([secret("session", "theirs"), login("bank2")]);
  await settle();
  const [shop] = await devices[0].logins.search({ username: "shop-user" });
  const [session] = await devices[0].logins.search({ username: "session" });
  await devices[0].logins.update(shop.id, { origin: "https://bank3.example" });
  await devices[0].logins.update(session.id, { password: '"renewed"' });
  await settle();
  expect(await choosy.passwords()).toEqual(['"mine"', '"shared"', "bank-password", "shop-password"]);
  expect(await devices[1].passwords()).toEqual(['"renewed"', '"shared"', "bank2-password", "shop-password"]);
});

test.each([
  ["throws", () => JSON.parse("a-user")],
  ["is async", async () => false],
])("a choice that %s sends nothing, and the status says so", async (_, logins) => {
  const { devices, settle, add } = await createGroup(1);
  const device = await add({ choice: { logins } });
  await device.logins.create(login("a"));
  await settle();
  const { error } = await device.status();
  expect(error).toMatchObject({ code: "invalid", field: "logins" });
  expect(error.message).not.toContain("a-user");
  expect(await devices[0].passwords()).toEqual([]);
});
