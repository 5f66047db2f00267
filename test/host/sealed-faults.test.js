import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { withLock } from "../../src/host/lock.js";
import { login, newVault, save, sharedKeyring, temporaryFolder } from "./support/host.js";

const keyring = sharedKeyring();
const [a, b, c] = ["a", "b", "c"].map((name) => login(name));
const bulky = [login("bulky", { history: Array(5).fill({ password: "p".repeat(65_000), replacedAt: 1 }) })];
const faulty = (vault, env) =>
  vault.host({ env, node: ["--import", new URL("support/disk-faults.js", import.meta.url).href] });

const WRITES = [
  ["the first write", [], [a, b], []],
  ["an appended write", [a, b], [c], [a.id]],
  ["a write that compacts the file", [a, b], bulky, [a.id]],
];

describe.each([
  ["SIGKILL", "kill", /The host exited/],
  ["a full disk", "full", /disk .* is full/],
])("%s", (_, FAULT, message) => {
  test.each(WRITES)("at any step of %s leaves the old state or the new", async (_, before, logins, removed) => {
    const after = [...before.filter(({ id }) => !removed.includes(id)), ...logins];
    const outcomes = new Set();
    for (let FAULT_AT = 1, wasMet = true; wasMet; FAULT_AT++) {
      const vault = newVault(keyring, { vault: "faults" });
      const store = vault.store();
      const head = before.length ? await save(store, before) : null;
      const host = faulty(vault, { FAULT, FAULT_AT });
      const error = await host.push(head, logins, removed, { commit: "the-push" }).then(
        () => undefined,
        (thrown) => thrown,
      );
      await host.close();
      wasMet = host.stderr.split("\n").length > FAULT_AT;
      if (error) expect(error.message).toMatch(message);

      const found = await store.readAll();
      const isStored = !error || found.head !== head;
      expect(found).toEqual(isStored ? { head: "the-push", logins: after } : { head, logins: before });
      outcomes.add(isStored);

      await save(store, [login("next")]);
      expect((await store.readAll()).logins).toEqual([...found.logins, login("next")]);
      expect(readdirSync(vault.folder)).toEqual(["logins.sealed", "vault.json"]);
      expect(statSync(vault.file).mode & 0o777).toBe(0o600);
      store.close();
    }
    expect([...outcomes]).toEqual([false, true]);
  });
});

test("each write is on the disk before the next relies on it", async () => {
  const vault = newVault(keyring);
  const trace = async (records) => {
    const host = faulty(vault, {});
    await host.push((await host.pull()).head, records);
    await host.close();
    return host.stderr.replace(/write@\d{5,}/g, "block").replaceAll("\n", " ");
  };
  expect(await trace([a])).toMatch(/block write@0 write@4096 write@8192 fdatasync fsync rename fsync /);
  expect(await trace([b])).toMatch(/block fdatasync write@8192 fdatasync write@4096 fdatasync /);
});

test("readers see only whole commits while several hosts write and compact", async () => {
  const vault = newVault(keyring);
  const pair = (count) =>
    ["left", "right"].map((name) => login(name, { timesUsed: count, password: "p".repeat(30_000) }));
  await vault.host().push(null, pair(0));
  let isWriting = true;
  const reading = (async (host) => {
    do {
      const { logins } = await host.pull();
      expect(logins).toEqual(pair(logins[0].timesUsed));
    } while (isWriting);
  })(vault.host());
  const addTen = async (host) => {
    for (let added = 0; added < 10;) {
      const { head, logins } = await host.pull();
      if (await host.push(head, pair(logins[0].timesUsed + 1))) added++;
    }
  };
  const writing = Promise.all([vault.host(), vault.host(), vault.host(), vault.host()].map(addTen));
  await Promise.all([reading, writing.finally(() => (isWriting = false))]);
  expect((await vault.host().pull()).logins).toEqual(pair(40));
  expect(statSync(vault.file).size).toBeLessThan(10 * 60_000);
});

describe("the lock", () => {
  test("of a process on another machine is passed over once its heartbeat has stopped", async () => {
    const folder = temporaryFolder();
    const claim = join(folder, "lock.elsewhere.1.0");
    writeFileSync(claim, "");
    let isHeld = false;
    const waiting = withLock(folder, () => (isHeld = true));
    await new Promise(setImmediate);
    expect(isHeld).toBe(false);
    utimesSync(claim, 0, 0);
    await waiting;
    expect([isHeld, readdirSync(folder)]).toEqual([true, []]);
  });

  test("that was taken from a writer stops its write", async () => {
    const folder = temporaryFolder();
    await withLock(folder, (lock) => {
      lock.confirm();
      rmSync(join(folder, readdirSync(folder)[0]));
      expect(() => lock.confirm()).toThrow(/took over/);
    });
  });
});
