import { createHash } from "node:crypto";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { collides } from "../../src/logins/primary-key.js";
import { isSecret } from "../../src/logins/reserved.js";
import { createChain } from "../sync/chain.js";
import { createDevice, login, passphrase, secret, settle } from "./device.js";
import { createCloud } from "./engines.js";

afterEach(() => vi.restoreAllMocks());

const DAY = 86_400_000;
const EDITS = ["create", "lone", "secret", "password", "password", "password", "key", "touch", "remove", "keep"];
const TRAFFIC = ["sync", "sync", "sync", "sync", "sync", "sync", "wake", "wake", "part", "part", "host"];
const FAULTS = ["restart", "wipe", "clear", "cut", "garbage", "replay", "backup", "copy", "restore", "year"];

const key = fc.record({
  origin: fc.constantFrom("https://a.example", "https://b.example"),
  username: fc.constantFrom("ann", "bob"),
  formActionOrigin: fc.constantFrom("", "https://x.example", "https://y.example"),
});
const step = fc.record({
  kind: fc.oneof(...[EDITS, EDITS, TRAFFIC, TRAFFIC, FAULTS].map((kinds) => fc.constantFrom(...kinds))),
  who: fc.nat(59),
  pick: fc.nat(1000),
  key,
});
const scenario = fc.record({
  count: fc.integer({ min: 3, max: 5 }),
  startsApart: fc.boolean(),
  hasHost: fc.constantFrom(false, false, true),
  skews: fc.array(fc.constantFrom(-DAY, -500, 0, 500, DAY), { minLength: 5, maxLength: 5 }),
  steps: fc.array(step, { minLength: 10, maxLength: 60, size: "max" }),
});

const passwordsOf = ({ password, history }) => [password, ...history.map((entry) => entry.password)];
/** A lone login's key is its own and never changes, so nothing but its own edits bears on it. */
const isLone = ({ origin }) => origin.includes("lone");

/** Names and ticks break ties, so they are part of the seed. */
function seedRandomness() {
  let count = 0;
  const next = (length) => createHash("shake256", { outputLength: length }).update(String(count++)).digest();
  vi.spyOn(crypto, "randomUUID").mockImplementation(() => next(8).toString("hex"));
  vi.spyOn(crypto, "getRandomValues").mockImplementation((array) => {
    new Uint8Array(array.buffer).set(next(array.byteLength));
    return array;
  });
}

class Simulation {
  now = 1_700_000_000_000;
  skew = 0;
  devices = [];
  chain = createChain();
  /** Each password that a user gave, with the login that it was given to. */
  given = new Map();
  replaced = new Set();
  removed = new Set();
  keptIds = new Set();
  seenTogether = [];
  oldItems = [];

  constructor(browser, scenario) {
    Object.assign(this, scenario);
    this.cloud = createCloud(browser);
    vi.spyOn(Date, "now").mockImplementation(() => this.now + this.skew);
  }

  async start() {
    while (this.devices.length < this.count) {
      const device = createDevice();
      this.devices.push(device);
      if (!this.startsApart) this.cloud.exchange(device.storage);
      await device.logins.startRoaming({ passphrase });
      if (!this.startsApart) this.cloud.exchange(device.storage);
    }
  }

  async edit(device, { kind, pick, key }) {
    const { logins } = device;
    const all = await device.dump();
    const target = all[pick % all.length];
    const password = `"password-${this.now}"`;
    const give = (stored) => {
      this.given.set(password, stored);
      const before = all.find(({ id }) => id === stored.id);
      if (before) this.replaced.add(before.password);
    };
    const refused = (error) => expect(error.code).toBe("duplicate");

    if (kind === "secret") return logins.store({ ...secret(`name-${pick % 2}`), password }).then(give);
    if (kind === "create") return logins.create({ ...key, password }).then(give, refused);
    if (kind === "lone" || !target) return logins.create(login(`lone${this.now}`, password)).then(give);
    if (kind === "touch") return logins.touch(target.id);
    if (kind === "remove") {
      for (const known of passwordsOf(target)) this.removed.add(known);
      return logins.remove(target.id);
    }
    if (kind === "keep") {
      this.keptIds.add(target.id);
      return logins.store(await logins.get(target.id));
    }
    if (kind === "key" && !isLone(target) && !isSecret(target)) return logins.update(target.id, key).catch(refused);
    return logins.update(target.id, { password }).then(give);
  }

  async restore(device, rows) {
    device.stored.clear();
    for (const [name, row] of rows) device.stored.set(name, row);
    await device.restart();
  }

  async disturb(device, { kind, pick }) {
    const { storage } = device;
    const names = [...storage.values.keys()];
    if (kind === "restart") await device.restart();
    if (kind === "wipe") this.cloud.wipe();
    if (kind === "clear") storage.replace([]);
    if (kind === "year") this.now += 365 * DAY;
    if (kind === "backup") device.backup = new Map(device.stored);
    if (kind === "replay")
      storage.replace([...(pick % 2 ? storage.values : []), ...(this.oldItems[pick % this.oldItems.length] ?? [])]);
    if (kind === "garbage" && names.length) {
      const name = names[pick % names.length];
      storage.values.set(name, { ...storage.values.get(name), data: "AAAA".repeat(20) });
    }
    if (kind === "cut") {
      const failing = vi.spyOn(storage, pick % 2 ? "set" : "remove").mockRejectedValue(new Error("cut off"));
      await device.wake();
      failing.mockRestore();
    }
    if (kind === "copy" && this.devices.length < 5) {
      const copy = createDevice();
      await copy.wake();
      await this.restore(copy, device.backup ?? device.stored);
      this.devices.push(copy);
    }
    if (kind === "restore" && device.backup) {
      // What the device alone holds would go with it, which no sync can help.
      await this.settle();
      await this.restore(device, device.backup);
    }
  }

  async run(current) {
    const { kind, who, pick } = current;
    const index = who % this.devices.length;
    const device = this.devices[index];
    this.skew = this.skews[index];
    this.now += 10;
    if (EDITS.includes(kind)) await this.edit(device, current);
    else if (FAULTS.includes(kind)) await this.disturb(device, current);
    else if (kind === "wake") await device.wake();
    else if (kind === "host") await this.syncHosts([device]);
    else {
      let turn = 0;
      const arrives = () => kind === "sync" || (pick >> (turn++ % 10)) & 1;
      this.cloud.exchange(device.storage, arrives);
      await (pick % 2 ? device.logins.sync() : device.wake());
      this.cloud.exchange(device.storage, arrives);
      this.oldItems.push([...device.storage.values]);
    }
    await this.observe([device]);
  }

  /** The first two devices also share a host. */
  async syncHosts(devices) {
    for (const device of devices) {
      if (this.hasHost && this.devices.indexOf(device) < 2) await device.sync(this.chain.request);
    }
  }

  async observe(devices) {
    for (const device of devices) this.seenTogether.push(...(await device.dump()).map(passwordsOf));
  }

  async settle() {
    const countWrites = () => this.chain.commits.length + this.devices.flatMap(({ storage }) => storage.log).length;
    for (let round = 0; round < 10; round++) {
      const before = countWrites();
      await settle(this.cloud, this.devices);
      await this.syncHosts([...this.devices, ...this.devices]);
      for (const { logins } of this.devices) await logins.sync();
      await this.observe(this.devices);
      if (countWrites() === before) return;
    }
    throw new Error("Changes go on echoing.");
  }

  checkNothingIsLost(final) {
    const kept = new Set(final.flatMap(passwordsOf));
    // The history's limit excuses a password only if it shared a login with one that was in a full history.
    const inFullHistory = new Set(this.seenTogether.filter((passwords) => passwords.length === 11).flat());
    const crowdedOut = this.seenTogether.filter((passwords) => passwords.some((one) => inFullHistory.has(one))).flat();
    for (const [password, stored] of this.given) {
      if (this.removed.has(password) || crowdedOut.includes(password)) continue;
      if (!isSecret(stored)) expect(kept).toContain(password);
      // Of two values of a secret one is dropped, and the one that won may be removed later.
      else if (![...this.removed].some((gone) => this.given.get(gone).username === stored.username)) {
        expect(final.map(({ username }) => username)).toContain(stored.username);
      }
    }
  }

  checkNothingComesBack(final) {
    for (const { id, password } of final.filter(isLone)) {
      const all = [...this.given.keys()].filter((given) => this.given.get(given).id === id);
      const removed = all.filter((given) => this.removed.has(given));
      if (!removed.length) expect(this.replaced).not.toContain(password);
      // The host is a second way, on which an edit can overtake the removal that came after it.
      if (!this.keptIds.has(id) && !this.hasHost) expect(removed).not.toEqual(all);
    }
  }
}

async function simulate(browser, scenario) {
  seedRandomness();
  const simulation = new Simulation(browser, scenario);
  const { devices, cloud } = simulation;
  await simulation.start();
  for (const current of scenario.steps) await simulation.run(current);
  await simulation.settle();

  const [final, ...others] = await Promise.all(devices.map((device) => device.dump()));
  for (const other of others) expect(other).toEqual(final);
  for (const stored of final) expect(final.filter((other) => collides(stored, other))).toEqual([stored]);
  simulation.checkNothingIsLost(final);
  simulation.checkNothingComesBack(final);

  const written = devices.flatMap(({ storage }) => storage.written);
  expect(new Set(written).size).toBe(written.length);

  const newcomer = createDevice();
  cloud.exchange(newcomer.storage);
  await newcomer.logins.startRoaming({ passphrase });
  expect(await newcomer.dump()).toEqual(final);
  vi.restoreAllMocks();
}

test.each(["chromium", "firefox"])(
  "three to five devices on a model of %s's sync converge, fall silent, and drop no write that nobody replaced or removed",
  (browser) =>
    fc.assert(
      fc.asyncProperty(scenario, (drawn) => simulate(browser, drawn)),
      {
        seed: Number(process.env.SEED ?? 16) + browser.length,
        numRuns: Number(process.env.RUNS ?? 40),
        endOnFailure: !process.env.SHRINK,
      },
    ),
);
