import { crc32 } from "node:zlib";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { checksum } from "../../src/vault/copies/checksum.js";
import { ERASED_HEADER } from "../../src/vault/copies/copy.js";
import { ALL, contentOf, createDisk, filled, filledDisk, NAMES, rowsOf } from "./disk.js";
import { outcome } from "./replica.js";

// A pair repairs itself on a timer, which must not run once its background has "stopped".
beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout"] }));
afterEach(() => void vi.useRealTimers());

const DAMAGE = {
  gone: (store) => store.clear(),
  stale: (store, _, old) => (store.clear(), old.forEach((row, name) => store.set(name, row))),
  altered: (store, name) => store.has(name) && store.set(name, { ...store.get(name), sum: 1 }),
  unreadable: (store, name) => store.has(name) && store.set(name, null),
  missing: (store, name) => store.delete(name),
  staleRow: (store, name, old) => old.has(name) && store.set(name, old.get(name)),
  swapped: (store, name) => store.set(name, store.get(name === "a" ? "b" : "a")),
};

const step = fc.record({
  kind: fc.constantFrom("write", "write", "write", "replace", "crash", "crashReplace", "damage", "outage", "snapshot"),
  side: fc.nat(1),
  names: fc.subarray(NAMES, { minLength: 1 }),
  row: fc.constantFrom(...NAMES, "stamp"),
  damage: fc.constantFrom(...Object.keys(DAMAGE)),
  broken: fc.constantFrom(["write"], ALL),
  moment: fc.nat(4),
});

async function simulate(steps) {
  const disk = await filledDisk();
  let model = filled("first");
  let old = disk.stores.map((store) => new Map(store));
  let pair = disk.open();

  for (const [number, { kind, side, names, row, damage, broken, moment }] of steps.entries()) {
    const changes = Object.fromEntries(names.map((name) => [name, number]));
    if (kind === "write") await pair.write(rowsOf(Object.assign(model, changes) && changes));
    else if (kind === "replace") await pair.replace(rowsOf((model = filled(number))));
    else if (kind === "snapshot") old = disk.stores.map((store) => new Map(store));
    else if (kind === "damage") {
      DAMAGE[damage](disk.stores[side], row, old[side]);
      // The repair is cut off too.
      const cutOff = disk.open();
      disk.changesUntilCrash = moment;
      await outcome(cutOff.check());
    } else if (kind === "outage") {
      disk.broken[side] = broken;
      if (moment % 2) pair = disk.open();
      await pair.write(rowsOf(changes));
      Object.assign(model, changes);
      expect(pair.copies).toBe(1);
      disk.broken[side] = [];
    } else {
      const next = kind === "crash" ? { ...model, ...changes } : filled(number);
      disk.changesUntilCrash = moment;
      const { code } = await outcome(kind === "crash" ? pair.write(rowsOf(changes)) : pair.replace(rowsOf(next)));
      const found = await contentOf(disk.open());
      expect(code ? [model, next] : [next]).toContainEqual(found);
      model = found;
    }
    if (!["write", "replace", "snapshot"].includes(kind)) {
      pair = disk.open();
      expect(await contentOf(pair)).toEqual(model);
      await pair.check();
    }
    expect(await contentOf(pair)).toEqual(model);
    expect(pair.copies).toBe(2);
  }

  for (const [index, store] of disk.stores.entries()) {
    const alone = createDisk();
    alone.stores[index] = store;
    expect(await contentOf(alone.open())).toEqual(model);
  }
}

test("through crashes, outages and damage to either copy, every acknowledged write stays and both are rebuilt", () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  return fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 14, size: "max" }), simulate), {
    seed: Number(process.env.SEED ?? 12),
    numRuns: Number(process.env.RUNS ?? 400),
  });
});

test.each(NAMES.flatMap((name) => ["stamp", "a"].filter((other) => other !== name).map((other) => [name, other])))(
  "damage to %s in one copy and to %s in the other is repaired in both",
  async (name, other) => {
    const disk = await filledDisk();
    disk.stores[0].delete(name);
    DAMAGE.altered(disk.stores[1], other);
    const pair = disk.open();
    await pair.check();
    expect(pair.copies).toBe(2);
    for (const store of disk.stores) expect(NAMES.map((row) => store.get(row).row)).toEqual(NAMES.map(() => "first"));
  },
);

test("a copy that is behind gives the row that the current one has lost", async () => {
  const disk = await filledDisk();
  const old = new Map(disk.stores[1]);
  await disk.open().write(rowsOf({ journal: "second" }));
  DAMAGE.stale(disk.stores[1], "", old);
  disk.stores[0].delete("a");
  await disk.open().check();
  disk.stores[0].clear();
  expect(await contentOf(disk.open())).toEqual({ ...filled("first"), journal: "second" });
});

test("a copy is rebuilt with no call, and again after an outage", async () => {
  const disk = await filledDisk();
  disk.stores[1].clear();
  disk.broken[1] = ["write"];
  const pair = disk.open();
  await pair.read([]);
  await vi.advanceTimersByTimeAsync(10);
  expect(pair.copies).toBe(1);
  disk.broken[1] = [];
  await vi.advanceTimersByTimeAsync(5000);
  expect(pair.copies).toBe(2);
});

test("a copy that missed writes never passes for the whole vault", async () => {
  const disk = await filledDisk();
  disk.broken[1] = ["write"];
  await disk.open().write(rowsOf({ journal: "only in the first" }));
  disk.broken = [ALL, []];
  expect(await outcome(disk.open().read(["journal"]))).toEqual({ code: "storage" });
  disk.broken = [[], []];
  disk.stores[0].clear();
  await disk.open().check();
  expect(await contentOf(disk.open())).toEqual({ ...filled("first"), journal: undefined });
});

test("a store that cannot be opened is never taken for a first run", async () => {
  const disk = await filledDisk();
  disk.stores[1].clear();
  disk.broken[0] = ALL;
  expect(await outcome(disk.open().read(["header"]))).toEqual({ code: "storage" });
});

test("a write that builds on a revision that is no longer stored fails, and changes nothing", async () => {
  const disk = await filledDisk();
  const [first, second] = [disk.open(), disk.open()];
  await second.read(["a"]);
  await first.write(rowsOf({ a: "acknowledged" }));
  expect(await outcome(second.write(rowsOf({ b: "late" })))).toEqual({ code: "storage" });
  expect(await contentOf(second)).toEqual({ ...filled("first"), a: "acknowledged" });
});

test("new keys are refused while the old rows cannot be taken out of a copy", async () => {
  const disk = await filledDisk();
  disk.broken[1] = ALL;
  expect(await outcome(disk.open().replace(rowsOf(filled("new"))))).toEqual({ code: "storage" });
  expect(await contentOf(disk.open())).toEqual(filled("first"));
});

test("the only copy is not erased for new keys until the other can be written again", async () => {
  const disk = await filledDisk();
  disk.broken[1] = ["write"];
  await disk.open().replace(rowsOf(filled("new")));
  expect([disk.erased[0], disk.stores[1].size]).toEqual([0, 0]);
  disk.broken[1] = [];
  await disk.open().check();
  expect(disk.erased[0]).toBe(1);
  expect(await contentOf(disk.open())).toEqual(filled("new"));
});

test("a copy from before a reset does not bring the old vault back", async () => {
  const disk = await filledDisk();
  const old = new Map(disk.stores[0]);
  await disk.open().destroy();
  DAMAGE.stale(disk.stores[0], "", old);
  expect(await disk.open().keys()).toEqual([]);
});

test("the names of the rows are asked for once, follow each write, and are asked for again after a repair", async () => {
  const disk = await filledDisk();
  const pair = disk.open();
  await pair.keys();
  disk.broken = [["keys"], ["keys"]];
  await pair.write(rowsOf({ a: undefined, d: 1 }));
  expect((await pair.keys()).sort()).toEqual(["b", "c", "d", "head", "header", "journal"]);

  disk.broken = [[], []];
  for (const store of disk.stores) store.delete("b");
  await pair.check();
  expect(await pair.keys()).not.toContain("b");
});

test("the checksum is the standard CRC-32, for every byte", async () => {
  for (let byte = 0; byte < 256; byte++) {
    const bytes = Uint8Array.of(byte);
    expect(await checksum(bytes)).toBe(crc32(bytes, crc32("1")));
  }
});

test("a copy whose erasing was cut off does not pass for the vault while the other cannot be read", async () => {
  const disk = await filledDisk();
  const old = new Map(disk.stores[0]);
  await disk.open().replace(rowsOf(filled("new")));
  DAMAGE.stale(disk.stores[0], "", old.set("header", ERASED_HEADER));
  disk.broken[1] = ["read"];
  const pair = disk.open();
  expect(await outcome(pair.read(["header"]))).toEqual({ code: "storage" });
  expect(await outcome(pair.check())).toEqual({ code: "storage" });
  disk.broken[1] = [];
  await pair.check();
  disk.stores[1].clear();
  expect(await contentOf(disk.open())).toEqual(filled("new"));
});

test.each([
  ["header", "stored"],
  ["head", "stored"],
  ["journal", "stored"],
  ["header", "worked out"],
  ["head", "worked out"],
])("a copy with no %s, whose stamp was %s, does not replace one that cannot be read", async (name, stamp) => {
  const disk = await filledDisk();
  if (stamp === "worked out") {
    for (const store of disk.stores) store.delete("stamp");
    await disk.open().check();
  }
  disk.stores[0].delete(name);
  disk.broken[1] = ["read"];
  await disk.open().check();
  disk.broken[1] = [];
  expect(await contentOf(disk.open())).toEqual(filled("first"));
});

test.each([0, 1])("copy %i is not counted until its old files are erased, even after a restart", async (side) => {
  const disk = await filledDisk();
  disk.broken[side] = ["erase"];
  let pair = disk.open();
  await pair.replace(rowsOf(filled("new")));
  expect(pair.copies).toBe(1);
  pair = disk.open();
  await pair.check();
  expect([pair.copies, disk.erased[side]]).toEqual([1, 0]);
  disk.broken[side] = [];
  await pair.check();
  expect([pair.copies, disk.erased[side]]).toEqual([2, 1]);
});
