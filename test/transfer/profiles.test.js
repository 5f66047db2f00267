import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findProfiles, firefoxFolders } from "../../src/firefox-profile/locations.js";
import { readProfile } from "../../src/firefox-profile/profile.js";
import { readTables } from "../../src/firefox-profile/sqlite.js";
import { ADDON_LOGIN, LOGINS, PRIMARY_PASSWORD, WEB_LOGINS } from "./support/firefox-logins.js";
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
import { A, fixture, skips, triples } from "./support/read.js";
import { fingerprint, scratch } from "./support/scratch.js";

const records = (cipher, key) => LOGINS.map((login) => record(login, cipher, key));
const real = (...names) => Object.fromEntries(names.map((name) => [name, fixture(`firefox-153/${name}`)]));
const readFiles = (files, passwords = []) => readProfile(scratch(files), passwords);
const failure = (code, message) => ({ name: "LoginsError", code, message: expect.stringMatching(message) });
const ZERO_LED_KEY = Buffer.from(KEYS.des).fill(0, 0, 2);

describe.each(
  Object.entries({
    "signons.sqlite and key3.db": (password) => ({ "key3.db": key3(password), "signons.sqlite": signons(records()) }),
    "a big-endian key3.db whose key starts with zeros": (password) => ({
      "key3.db": key3(password, { key: ZERO_LED_KEY, bigEndian: true, pageSize: 4096 }),
      "logins.json": loginsJson(records("des", ZERO_LED_KEY)),
    }),
    "key4.db wrapped with 3DES, beside a stale key3.db": (password) => ({
      "key3.db": key3("stale"),
      "key4.db": key4(password),
      "logins.json": loginsJson(records()),
    }),
    "key3.db beside a key4.db that has no key yet": (password) => ({
      "key3.db": key3(password),
      "key4.db": key4("", []),
      "logins.json": loginsJson(records()),
    }),
    "PBES2, and both ciphers in one file": (password) => ({
      "key4.db": key4(password, [
        [KEYS.des, "pbes2"],
        [Buffer.alloc(32), "pbes2"],
        [KEYS.aes, "pbes2"],
      ]),
      "logins.json": loginsJson(LOGINS.map((login, index) => record(login, index % 2 ? "aes" : "des"))),
    }),
  }),
)("a profile with %s", (_, files) => {
  test.each(["", PRIMARY_PASSWORD])("gives every field under the primary password %j", async (password) => {
    const result = await readFiles(files(password), password ? ["wrong", password] : []);
    expect(result).toEqual({
      format: "firefox-profile",
      logins: LOGINS,
      rows: [1, 2, 3, 4],
      skipped: [],
      warnings: [],
    });
  });

  test("says so if the password is wrong", async () => {
    await expect(readFiles(files(PRIMARY_PASSWORD), [PRIMARY_PASSWORD.trim()])).rejects.toMatchObject(
      failure("wrongPassword", /Wrong primary password/),
    );
  });
});

test("Firefox 153's profile, with its SHA-384 password hash, is read and left as it was", async () => {
  const profile = scratch({
    ...real("key4.db", "logins.json", "logins.db"),
    "prefs.js": "// Mozilla User Preferences",
  });
  const before = fingerprint(profile);
  expect(
    (await readTables(join(profile, "key4.db"), ["metaData"])).metaData.find(({ id }) => id === "password").item1,
  ).toHaveLength(48);
  expect(await readProfile(profile, [PRIMARY_PASSWORD])).toMatchObject({ logins: LOGINS, skipped: [], warnings: [] });
  expect(fingerprint(profile)).toEqual(before);
});

test("Firefox 153's logins.db is read, and the addon: origin that Firefox cut short there is reported", async () => {
  const result = await readFiles(real("key4.db", "logins.db"), [PRIMARY_PASSWORD]);
  expect(result.logins).toEqual(WEB_LOGINS);
  expect(skips(result)).toEqual([expect.stringMatching(/^4: Its origin is not valid/)]);
});

describe("with both logins.json and logins.db", () => {
  const login = (id, password, timePasswordChanged) => ({
    id,
    origin: A,
    formActionOrigin: A,
    username: id,
    password,
    timePasswordChanged,
  });
  const files = {
    "key4.db": key4("", [[KEYS.aes, "pbes2"]]),
    "logins.json": loginsJson([
      record(login("a", "json", 2), "aes"),
      record(login("b", "json", 1), "aes"),
      { guid: "c", deleted: true, timePasswordChanged: 2 },
    ]),
    "logins.db": sqliteFile({
      loginsL: [
        { ...rustRow(login("a", "db", 1)), is_deleted: 0 },
        { ...rustRow(login("b", "db", 2)), is_deleted: 0 },
        { guid: "d", is_deleted: 1 },
      ],
      loginsM: [
        ["a", 1],
        ["c", 0],
        ["d", 1],
      ].map(([id, overridden]) => ({ ...rustRow(login(id, "server", 1)), is_overridden: overridden })),
    }),
  };
  const passwords = ({ logins }) => logins.map(({ id, password }) => `${id} ${password}`);

  test.each([
    [true, ["a db", "b db", "c server"]],
    [false, ["a json", "b json"]],
  ])("prefs.js decides (Rust storage active: %s)", async (active, expected) => {
    expect(
      passwords(await readFiles({ ...files, "prefs.js": `user_pref("signon.storage.rust.active", ${active});` })),
    ).toEqual(expected);
  });

  test("without prefs.js the later of each is taken, with a warning", async () => {
    const result = await readFiles(files);
    expect(passwords(result)).toEqual(["a json", "b db"]);
    expect(result.warnings).toEqual([expect.stringMatching(/both are read/)]);
  });
});

test("the oldest signons.sqlite, with base64 values and no ids or times, is read", async () => {
  const row = {
    hostname: A,
    httpRealm: null,
    formSubmitURL: "",
    encryptedUsername: "~dQ==",
    encryptedPassword: "~cA==",
  };
  expect(triples(await readFiles({ "key3.db": key3(""), "signons.sqlite": signons([row]) }))).toEqual([[A, "u", "p"]]);
});

test("the Sync record is skipped, and the never-save list is warned of", async () => {
  const account = record({ ...ADDON_LOGIN, origin: "chrome://FirefoxAccounts" });
  const result = await readFiles({ "key4.db": key4(""), "logins.json": loginsJson([account], { disabledHosts: [A] }) });
  expect(result).toMatchObject({
    logins: [],
    skipped: [{ reason: expect.stringMatching(/Sync/) }],
    warnings: [expect.stringMatching(/never saves/)],
  });
});

test("a damaged logins.json gives way to its backup, with a warning", async () => {
  const result = await readFiles({
    "key4.db": key4(""),
    "logins.json": "{",
    "logins-backup.json": loginsJson(records()),
  });
  expect(result).toMatchObject({ logins: LOGINS, warnings: [expect.stringMatching(/logins-backup\.json is read/)] });
});

test("a profile that has saved no login needs no password", async () => {
  expect((await readFiles({ "key4.db": key4("secret") })).logins).toEqual([]);
});

test.each([
  ["no files", {}, "unsupported", /not a Firefox profile/],
  ["no key database", real("logins.json"), "corrupt", /no key4\.db or key3\.db/],
  [
    "another profile's keys",
    { ...real("logins.json"), "key4.db": key4("", [[KEYS.aes, "pbes2"]]) },
    "corrupt",
    /same profile/,
  ],
  ["a damaged key4.db", { ...real("logins.json"), "key4.db": "x".repeat(999) }, "corrupt", /key4\.db is damaged/],
  [
    "a damaged key3.db",
    { ...real("logins.json"), "key3.db": key3("").subarray(0, 600) },
    "corrupt",
    /key3\.db is damaged/,
  ],
  ["a damaged logins.json", { ...real("key4.db"), "logins.json": "{" }, "corrupt", /logins\.json is damaged/],
  [
    "a transaction that never ends",
    { ...real("key4.db", "logins.json"), "key4.db-journal": Buffer.from("d9d505f920a163d7", "hex") },
    "storage",
    /middle of a change/,
  ],
])("a folder with %s gets an error that says so", async (_, files, code, message) => {
  await expect(readFiles(files)).rejects.toMatchObject(failure(code, message));
});

describe("a write-ahead log", () => {
  const wal = fixture("wal.sqlite-wal");
  const notes = async (log) =>
    (await readTables(join(scratch({ db: fixture("wal.sqlite"), "db-wal": log }), "db"), ["notes"])).notes.map(
      ({ text }) => text,
    );

  test("adds what is committed, and not what is still being written", async () => {
    expect(wal.length).toBeGreaterThan(32 + 3 * 536);
    expect(await notes(wal)).toEqual(["checkpointed", "first", "second"]);
    expect(await notes(Buffer.alloc(0))).toEqual(["checkpointed"]);
  });

  test("ends at a frame that is torn or cut short", async () => {
    expect(await notes(Buffer.from(wal).fill(1, 32 + 536 + 100, 32 + 536 + 101))).toEqual(["checkpointed", "first"]);
    expect(await notes(wal.subarray(0, 32 + 536 + 100))).toEqual(["checkpointed", "first"]);
  });
});

test("profiles are found in profiles.ini and in profile groups, with the installation's default first", async () => {
  const home = scratch();
  const [classic, xdg] = firefoxFolders({}, "linux", home);
  const ini = `\ufeff[Profile1]\r\nName=old\r\nIsRelative=1\r\nPath=a.old\r\nDefault=1\r\n\r\n[Profile2]\r\nName=gone\r\nPath=gone\r\n[Profile3]\r\nName=in use\r\nPath=Profiles/ü=1\r\n[Install4F96]\r\nDefault=Profiles/ü=1\r\n`;
  writeFolder(classic, { "profiles.ini": ini });
  writeFolder(xdg, { "profiles.ini": `[Profile0]\nName=far\nIsRelative=0\nPath=${home}/far` });
  writeFolder(join(classic, "Profile Groups"), {
    "1.sqlite": sqliteFile({
      Profiles: [
        { name: "Work", path: "w" },
        { name: "Again", path: "a.old" },
      ],
    }),
  });
  for (const name of ["a.old", "Profiles/ü=1", "w", "../../far"]) writeFolder(join(classic, name), {});
  expect(await findProfiles([classic, xdg])).toEqual([
    { name: "in use", path: join(classic, "Profiles/ü=1"), isDefault: true },
    { name: "old", path: join(classic, "a.old"), isDefault: false },
    { name: "Work", path: join(classic, "w"), isDefault: false },
    { name: "far", path: join(home, "far"), isDefault: false },
  ]);
});
