import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Service } from "../../src/background/service.js";
import { memorySlot } from "../../src/testing/memory-storage.js";
import { Session } from "../../src/vault/session.js";
import { ALL, contentOf, createDisk, filled, filledDisk, rowsOf } from "./disk.js";
import { numbered, outcome } from "./replica.js";

// A pair repairs itself on a timer, which must not run once its background has "stopped".
beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout"] }));
afterEach(() => void vi.useRealTimers());

function takeOut(disk, side, operations = ALL) {
  disk.broken = [0, 1].map((index) => (index === side ? operations : []));
}

describe.each([
  ["main copy", 0, 1],
  ["spare", 1, 0],
])("with the %s out", (_, out, other) => {
  /** A vault with pages and patches, and the other copy's rows as they were before the last fold. */
  async function vaultDisk() {
    const disk = createDisk();
    const note = memorySlot();
    function start() {
      const platform = { rows: disk.open(), note, session: new Session(memorySlot()), protection: "device" };
      return new Service({ addonId: "test", platform }).api;
    }
    const logins = start();
    await logins.import(numbered(1500));
    const old = new Map(disk.stores[other]);
    await logins.import(numbered(150, 1500));
    const spread = numbered(1500).filter((_, index) => index % 50 === 0);
    await logins.import(spread.map((login) => ({ ...login, username: "second", password: "p".repeat(600) })));
    return { disk, start, old, expected: await logins.search() };
  }

  test("a whole vault in the other copy replaces it, with no key", async () => {
    const { disk, start, expected } = await vaultDisk();
    takeOut(disk, out, ["read"]);
    await disk.open().check();
    expect(disk.erased[out]).toBe(1);
    takeOut(disk, other);
    expect(await start().search()).toEqual(expected);
  });

  test("it is kept while any row of the other is missing or stale, and then repairs that row", async () => {
    const { disk, start, old, expected } = await vaultDisk();
    const store = disk.stores[other];
    // The index of ids only saves time.
    const names = [...store.keys()].filter((name) => name !== "stamp" && name !== "ids");
    const changed = names.filter((name) => old.has(name) && old.get(name) !== store.get(name));
    const kinds = (names) => [...new Set(names.map((name) => name.split("-")[0]))].sort();
    expect(kinds(names)).toEqual(["head", "header", "journal", "page", "patch"]);
    expect(kinds(changed)).toEqual(["head", "journal", "page"]);

    for (const [name, staleRow] of [...names.map((name) => [name]), ...changed.map((name) => [name, old.get(name)])]) {
      if (staleRow) store.set(name, staleRow);
      else store.delete(name);
      takeOut(disk, out, ["read"]);
      await disk.open().check();
      expect(disk.erased, name).toEqual([0, 0]);
      takeOut(disk, undefined);
      await disk.open().check();
    }
    takeOut(disk, out);
    expect(await start().search()).toEqual(expected);
  });

  test.each(["head", "page"])("it repairs the other's stale %s, though it has missed a write", async (kind) => {
    const { disk, start, old, expected } = await vaultDisk();
    takeOut(disk, out);
    expected.push(await start().create(numbered(1, 5000)[0]));
    const store = disk.stores[other];
    const name = [...old.keys()].find((name) => name.startsWith(kind) && old.get(name) !== store.get(name));
    store.set(name, old.get(name));
    takeOut(disk, undefined);
    await disk.open().check();
    expect(await start().search()).toEqual(expected);
  });

  test("a reset opens afterwards, though the copy had a write of its own", async () => {
    const disk = await filledDisk();
    takeOut(disk, other);
    await disk.open().write(rowsOf({ journal: "alone" }));
    takeOut(disk, out, ["read"]);
    await disk.open().destroy();
    expect(await disk.open().keys()).toEqual([]);
  });

  test("erasing its old files later does not hide that the other's last write is lost", async () => {
    const disk = await filledDisk();
    const pair = disk.open();
    takeOut(disk, out, ["erase"]);
    await pair.replace(rowsOf(filled("new")));
    takeOut(disk, out, ["erase", "write"]);
    await pair.write(rowsOf({ journal: "alone" }));
    disk.stores[other].clear();
    takeOut(disk, undefined);
    await disk.open().check();
    expect(await contentOf(disk.open())).toEqual({ ...filled("new"), journal: undefined });
  });

  test("the vault is used while the copy's old files can be neither erased nor written", async () => {
    const disk = await filledDisk();
    takeOut(disk, out, ["erase"]);
    await disk.open().replace(rowsOf(filled("new")));
    takeOut(disk, out, ["erase", "write"]);
    // The first try may get halfway, which fails the call that it was part of.
    await outcome(disk.open().check());
    const pair = disk.open();
    await pair.check();
    await pair.write(rowsOf({ a: "later" }));
    expect(pair.copies).toBe(1);
    expect(await contentOf(pair)).toEqual({ ...filled("new"), a: "later" });
  });

  /** Each copy has taken a write alone, at one revision. The first of them was cut off before it was noted. */
  async function tiedDisk() {
    const disk = await filledDisk();
    takeOut(disk, other);
    await disk.open().write(rowsOf({ journal: "cut off" }));
    await disk.floor.set(undefined);
    takeOut(disk, out);
    await disk.open().write(rowsOf({ journal: "acknowledged" }));
    const [main, spare] = disk.stores.map((store) => store.get("stamp").revision);
    expect(main).toBe(spare);
    return disk;
  }

  test("a write that it was left with loses to the one acknowledged meanwhile", async () => {
    const disk = await tiedDisk();
    takeOut(disk, other);
    expect(await outcome(disk.open().read(["journal"]))).toEqual({ code: "storage" });
    takeOut(disk, undefined);
    await disk.open().check();
    for (const store of disk.stores) expect(store.get("journal").row).toBe("acknowledged");
  });

  test("the copy that took a write alone still opens once its stamp is damaged", async () => {
    const disk = await tiedDisk();
    disk.stores[other].delete("stamp");
    expect(await contentOf(disk.open())).toEqual({ ...filled("first"), journal: "acknowledged" });
  });

  test("a lone write that was noted by its revision alone is still honoured", async () => {
    const disk = await filledDisk();
    takeOut(disk, out);
    await disk.open().write(rowsOf({ journal: "alone" }));
    await disk.floor.set(disk.stores[other].get("stamp").revision);
    expect(await disk.open().read(["journal"])).toEqual(["alone"]);
    takeOut(disk, other);
    expect(await outcome(disk.open().read(["journal"]))).toEqual({ code: "storage" });
  });

  test("a second outage in one run is noted too, when new keys ended the first", async () => {
    const disk = await filledDisk();
    const pair = disk.open();
    takeOut(disk, out, ["write"]);
    await pair.write(rowsOf({ journal: "first outage" }));
    // It comes back when it is erased, so the repair that goes ahead of new keys does not see it.
    const erasures = disk.erased[out] + 2;
    disk.broken[out] = { includes: (name) => name === "write" && disk.erased[out] < erasures };
    await pair.replace(rowsOf(filled("new")));
    expect(pair.copies).toBe(2);
    takeOut(disk, out, ["write"]);
    await pair.write(rowsOf({ journal: "second outage" }));
    takeOut(disk, other);
    expect(await outcome(disk.open().read(["journal"]))).toEqual({ code: "storage" });
  });
});
