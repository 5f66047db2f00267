import { createHash, randomBytes } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { isDamage } from "../../src/host/errors.js";
import { CommitLog } from "../../src/host/sealed/log.js";
import { failure, login, logins, newVault, save, sharedKeyring, temporaryFolder } from "./support/host.js";

const keyring = sharedKeyring();
const [a, b, c] = ["a", "b", "c"].map((name) => login(name));
const KEY = randomBytes(32);
const LOCK = { confirm() {} };
const BLOCKS_AT = 12_288;

/** A sealed file by itself, opened afresh for each use. */
function newFile() {
  const location = { vault: "test", folder: temporaryFolder() };
  const use = (work) => {
    const log = new CommitLog(location, KEY, "r+");
    try {
      return work(log);
    } finally {
      log.close();
    }
  };
  const commit = (id, records, removed = []) =>
    use((log) => log.write(KEY, LOCK, { commit: { id, logins: records, removed } }));
  return { path: join(location.folder, "logins.sealed"), use, commit };
}

test("one change to 10,000 logins adds under a kilobyte, and rewrites no block", async () => {
  const vault = newVault(keyring);
  const host = vault.host();
  const head = await host.push(null, logins(10_000));
  const [before, { ino }] = [readFileSync(vault.file), statSync(vault.file)];
  const changed = login(5000, { password: "new" });
  await host.push(head, [changed]);
  const after = readFileSync(vault.file);
  expect(statSync(vault.file).ino).toBe(ino);
  expect(after.length - before.length).toBeLessThan(1000);
  expect(after.subarray(BLOCKS_AT, before.length).equals(before.subarray(BLOCKS_AT))).toBe(true);
  expect((await host.pull(head)).logins).toEqual([changed]);
});

test("every cursor leads to the present state, whenever the file is compacted", () => {
  const names = fc.uniqueArray(fc.nat(4), { maxLength: 3 });
  const steps = fc.array(fc.record({ written: names, removed: names, compacts: fc.boolean() }), { minLength: 1 });
  fc.assert(
    fc.property(steps, (commits) => {
      const file = newFile();
      const apply = (state, { logins: records, removed }) => {
        const next = new Map([...state].filter(([id]) => !removed.includes(id)));
        for (const record of records) next.set(record.id, record);
        return next;
      };
      const states = [new Map()];
      for (const { written, removed, compacts } of commits) {
        const records = written.map((name) => login(name, { timesUsed: states.length }));
        const ids = removed.map((name) => `id-${name}`);
        file.commit(`commit-${states.length}`, records, ids);
        if (compacts) file.use((log) => log.compact(KEY, LOCK));
        states.push(apply(states.at(-1), { logins: records, removed: ids }));
      }
      expect(file.use((log) => log.pull([]).logins)).toEqual([...states.at(-1).values()]);
      for (const [index, state] of states.entries()) {
        const pulled = file.use((log) => log.pull([`commit-${index}`]));
        expect([pulled.since, apply(state, pulled)]).toEqual([index ? `commit-${index}` : null, states.at(-1)]);
      }
    }),
    { seed: 4, numRuns: 60 },
  );
});

test("a removed login's blocks leave the file at the first sync after seven days", async () => {
  const vault = newVault(keyring);
  const store = vault.store();
  const first = await save(store, [a, { ...b, password: "p".repeat(60_000) }]);
  await save(store, [], [b.id]);
  onTestFinished(() => vi.useRealTimers());
  for (const isGone of [false, true]) {
    vi.setSystemTime(Date.now() + 4 * 86_400_000);
    expect((await store.pull([first])).removed).toEqual([b.id]);
    expect(statSync(vault.file).size < 60_000).toBe(isGone);
  }
});

describe("damage", () => {
  /** A file of three commits, and what it reads as once `change` has been at its bytes. */
  function damageable() {
    const file = newFile();
    file.commit("first", [a, b]);
    file.commit("second", [c], [a.id]);
    const older = readFileSync(file.path);
    file.commit("third", [{ ...b, password: "new" }]);
    const bytes = readFileSync(file.path);
    const readAll = (log) => [log.verify(), log.pull([]), log.pull(["first"])];
    const whole = file.use(readAll);
    const outcome = (changed) => {
      writeFileSync(file.path, changed);
      let found;
      try {
        found = file.use(readAll);
      } catch (error) {
        if (isDamage(error)) return "damaged";
        throw error;
      }
      expect(found).toEqual(whole);
      return "whole";
    };
    return { bytes, older, outcome };
  }

  test("a changed bit in the header or any block is noticed, and one in a root is made good by the other", () => {
    const { bytes, outcome } = damageable();
    for (let at = 0; at < bytes.length; at += at < 84 || at >= BLOCKS_AT ? 1 : 36) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 1 << (at % 8);
      expect(outcome(changed), `byte ${at}`).toBe(at < 84 || at >= BLOCKS_AT ? "damaged" : "whole");
    }
  });

  test("a file that is cut short anywhere is damaged, never empty or older", () => {
    const { bytes, older, outcome } = damageable();
    const anywhere = fc.sample(fc.nat(bytes.length - 1), { seed: 4, numRuns: 200 });
    for (const length of [0, 84, BLOCKS_AT, older.length, ...anywhere]) {
      expect(outcome(bytes.subarray(0, length)), `length ${length}`).toBe("damaged");
    }
  });

  test("an older copy of one root does not bring back an older state", () => {
    const { bytes, older, outcome } = damageable();
    for (const at of [4096, 8192])
      expect(outcome(Buffer.from(bytes).fill(older.subarray(at), at, at + 1024))).toBe("whole");
  });

  test("a file with random ranges overwritten, zeroed or moved reads whole or as damaged", () => {
    const { bytes, outcome } = damageable();
    const place = fc.oneof(fc.nat(bytes.length - 1), fc.integer({ min: BLOCKS_AT, max: bytes.length - 1 }));
    const filler = fc.oneof(
      fc.uint8Array({ maxLength: 200 }),
      fc.nat(5000).map((length) => Buffer.alloc(length)),
      fc.tuple(place, fc.nat(2000)).map(([from, length]) => bytes.subarray(from, from + length)),
    );
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(fc.tuple(place, filler, fc.boolean()), { minLength: 1, maxLength: 3 }), (edits) => {
        const edit = (current, [at, inserted, overwrites]) =>
          Buffer.concat([current.subarray(0, at), inserted, current.subarray(at + (overwrites ? inserted.length : 0))]);
        outcomes.add(outcome(edits.reduce(edit, bytes)));
      }),
      { seed: 4, numRuns: 2000 },
    );
    expect(outcomes).toEqual(new Set(["whole", "damaged"]));
  });

  test.each([
    ["header", 20],
    ["block", BLOCKS_AT + 20],
  ])("a damaged %s is named and kept, and does not lock a browser out of its own vault", async (part, at) => {
    const vault = newVault(keyring);
    const host = vault.host();
    await host.push(null, [a]);
    const secret = await host.secret();
    const bytes = readFileSync(vault.file);
    bytes[at] ^= 1;
    writeFileSync(vault.file, bytes);
    await expect(host.pull()).rejects.toMatchObject(failure("hostFailed", new RegExp(`damaged: .*${part}.*set-aside`)));
    expect(await host.secret({ create: false })).toBe(secret);
    expect(readFileSync(await vault.store().setAside())).toEqual(bytes);
    await host.push(null, [b]);
    expect([(await host.pull()).logins, await host.secret()]).toEqual([[b], secret]);
  });
});

test("files from a later release ask for an update, and are neither written nor set aside", async () => {
  const vault = newVault(keyring);
  const host = vault.host();
  const head = await host.push(null, [a]);
  const bytes = readFileSync(vault.file);
  bytes.writeUInt32BE(2, 8);
  createHash("sha256").update(bytes.subarray(0, 76)).digest().copy(bytes, 76, 0, 8);
  writeFileSync(vault.file, bytes);
  for (const call of [() => host.pull(), () => host.push(head, [b]), () => vault.store().setAside()]) {
    await expect(call()).rejects.toThrow(/sealed file .* later release. Update the host/);
  }
  expect(readFileSync(vault.file)).toEqual(bytes);
  writeFileSync(join(vault.folder, "vault.json"), '{"version":2}');
  await expect(host.pull()).rejects.toThrow(/vault.json is from a later release. Update the host/);
});
