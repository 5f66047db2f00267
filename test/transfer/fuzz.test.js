// FUZZ_SEED and FUZZ_RUNS give other and longer runs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readProfile } from "../../src/firefox-profile/profile.js";
import { applyWal } from "../../src/firefox-profile/wal.js";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { BITWARDEN, CXF, ENPASS, EXPORTS, KEEPER, ONE_PASSWORD, PROTON, zip } from "./support/exports.js";
import { LOGINS } from "./support/firefox-logins.js";
import {
  key3,
  key4,
  KEYS,
  loginsJson,
  record,
  rustRow,
  signons,
  sqliteFile,
  writeFolder,
} from "./support/old-profiles.js";
import { A, fixture, H, read, toBytes, triples } from "./support/read.js";
import { scratch } from "./support/scratch.js";

const runs = (share = 1) => ({
  seed: Number(process.env.FUZZ_SEED ?? 6),
  numRuns: Number(process.env.FUZZ_RUNS ?? 2000) * share,
});
const place = fc.noBias(fc.nat(1 << 20));
const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom(...'"\\,;\n\r\0{[', "\xff\xff\xff\xff").map((text) => Buffer.from(text, "latin1")),
);

/** Overwrites, inserts and cuts. */
const damaged = (original) =>
  fc
    .array(fc.tuple(place, piece, fc.constantFrom("over", "over", "over", "over", "insert", "cut")), {
      minLength: 1,
      maxLength: 4,
    })
    .map((edits) =>
      edits.reduce((bytes, [where, added, kind]) => {
        const at = where % (bytes.length + 1);
        const rest = bytes.subarray({ over: at + added.length, insert: at, cut: bytes.length }[kind]);
        return Buffer.concat([bytes.subarray(0, at), added, rest]);
      }, toBytes(original)),
    );

/** Puts any JSON value in place of some member. */
const reshaped = (original) =>
  fc
    .tuple(
      place,
      fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom({ toString: 1, valueOf: 1 }, "__proto__", [null])),
    )
    .map(([where, value]) => {
      const copy = structuredClone(original);
      const members = (node) =>
        node && typeof node === "object"
          ? Object.keys(node).flatMap((key) => [[node, key], ...members(node[key])])
          : [];
      const all = members(copy);
      const [parent, key] = all[where % all.length];
      parent[key] = value;
      return copy;
    });

/** Reading ends in a LoginsError, or in logins that the API accepts. */
async function expectErrorOrValidLogins(readIt) {
  let result;
  try {
    result = await readIt();
  } catch (error) {
    if (error.name === "LoginsError") return;
    throw error;
  }
  const { rows } = await createMemoryLogins().import(result.logins);
  expect(rows.filter(({ error }) => error)).toEqual([]);
  expect(result.rows).toHaveLength(rows.length);
}

const readsOrRefuses = (files) =>
  fc.assert(
    fc.asyncProperty(files, (file) => expectErrorOrValidLogins(() => read(file))),
    runs(),
  );

test("a damaged export gives an error or valid logins", () =>
  readsOrRefuses(
    fc.oneof(
      ...[...EXPORTS.map(({ content }) => content), fixture("firefox.csv"), fixture("export-v1.json")].map(damaged),
    ),
  ));

test("JSON of any shape gives an error or valid logins", () =>
  readsOrRefuses(
    fc.oneof(
      ...[BITWARDEN, PROTON, ONE_PASSWORD, CXF, ENPASS, KEEPER, JSON.parse(fixture("export-v1.json"))].map(reshaped),
    ),
  ));

test("a damaged archive never gives an altered login", () => {
  const archives = [0, 6].map((level) => zip({ "a.csv": `${H}\n${A},user,password` }, { level, mtime: 1e12 }));
  const property = fc.property(fc.oneof(...archives.map(damaged)), (archive) => {
    fc.pre(archive.toString("latin1").startsWith("PK\x03\x04"));
    try {
      expect(triples(read(archive))).toEqual([[A, "user", "password"]]);
    } catch (error) {
      if (error.name !== "LoginsError") throw error;
    }
  });
  fc.assert(property, runs());
});

test("whatever one line holds, the rows around it are read", () => {
  const line = fc.string({ unit: fc.constantFrom(...'"",,; \\a', A) });
  const property = fc.property(line, (text) => {
    const found = triples(read(`${H}\n${A},first,p\n${text}\n${A},next,"q"\n${A},last,r`));
    expect([found[0], ...found.slice(-2)]).toEqual([
      [A, "first", "p"],
      [A, "next", "q"],
      [A, "last", "r"],
    ]);
  });
  fc.assert(property, runs());
});

test("a damaged profile gives an error or valid logins", async () => {
  const records = LOGINS.map((login) => record(login));
  const aesKeys = key4("", [[KEYS.aes, "pbes2"]]);
  const profiles = [
    { "key3.db": key3(""), "signons.sqlite": signons(records) },
    { "key4.db": key4(""), "logins.json": loginsJson(records) },
    { "key4.db": aesKeys, "logins.db": sqliteFile({ loginsL: LOGINS.map(rustRow) }) },
  ].map((files) => ({ files, folder: scratch() }));
  const both = { files: { ...profiles[2].files, "key4.db": aesKeys }, folder: scratch() };
  const cases = [
    ...profiles.flatMap((profile) =>
      Object.entries(profile.files).map(([name, content]) => damaged(content).map((bytes) => [profile, name, bytes])),
    ),
    reshaped({ logins: LOGINS.map((login) => record(login, "aes")) }).map((json) => [
      both,
      "logins.json",
      toBytes(json),
    ]),
  ];
  const property = fc.asyncProperty(fc.oneof(...cases), ([{ files, folder }, name, bytes]) =>
    expectErrorOrValidLogins(() => readProfile(writeFolder(folder, { ...files, [name]: bytes }), [])),
  );
  await fc.assert(property, runs(0.5));
});

test("a damaged write-ahead log gives the database as of one of its commits", () => {
  const [database, wal] = [fixture("wal.sqlite"), fixture("wal.sqlite-wal").subarray(0, 32 + 3 * 536)];
  const states = [0, 1, 2].map((frames) => applyWal(database, wal.subarray(0, 32 + frames * 536)).toString("hex"));
  expect(new Set(states).size).toBe(3);
  fc.assert(
    fc.property(damaged(wal), (log) => states.includes(applyWal(database, log).toString("hex"))),
    runs(),
  );
});
