import { describe, expect, test } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { readLogins } from "../../src/transfer/index.js";
import { BITWARDEN, CXF, EXPORTS, KEEPASS_XML, ONE_PASSWORD, PROTON, zip } from "./support/exports.js";
import { LOGINS } from "./support/firefox-logins.js";
import { A, fixture, H, read, refusal, skips, triples } from "./support/read.js";

const matching = (patterns = []) => patterns.map((pattern) => expect.stringMatching(pattern));

describe.each(EXPORTS)("an export of $name", ({ content, format, logins, skipped, warnings, created }) => {
  test("gives its logins, and accounts for everything else", () => {
    const result = read(content);
    expect(result.format).toBe(format);
    expect(triples(result)).toEqual(logins);
    expect(skips(result)).toEqual(matching(skipped));
    expect(result.warnings).toEqual(matching(warnings));
    expect(result.logins[0].timeCreated).toBe(created ? 1_600_000_000_000 : undefined);
  });

  test("is accepted by the API, and adds nothing the second time", async () => {
    const api = createMemoryLogins();
    const results = async () => (await api.import(read(content).logins)).rows.map(({ result }) => result);
    expect(await results()).toEqual(logins.map(() => "added"));
    expect(await results()).toEqual(logins.map(() => "unchanged"));
  });
});

test("Firefox's CSV keeps ids, times, realms and actions", () => {
  const result = read(fixture("firefox.csv"));
  expect(result).toMatchObject({ format: "firefox-csv", rows: [2, 3, 4, 5], skipped: [], warnings: [] });
  expect(result.logins).toEqual(LOGINS.map(({ timesUsed, usernameField, passwordField, ...kept }) => kept));
});

test("KeePassXC's CSV is read without its recycle bin", () => {
  const result = read(fixture("keepassxc.csv"));
  expect(triples(result)).toEqual([[A, "zoë", 'p,;"\\ä€']]);
  expect(result.logins[0].timeCreated).toBe(Date.parse(/\d{4}-[^"]+/.exec(fixture("keepassxc.csv").toString())[0]));
  expect(result.skipped).toEqual([{ row: 3, title: "Old", reason: "It is in the trash." }]);
});

test("KeePassXC's XML gives the earlier password, and its times", () => {
  const result = read(fixture("keepassxc.xml"));
  expect(triples(result)).toEqual([[A, "zoë", "<new> & ä"]]);
  const [{ history, timeCreated, timePasswordChanged }] = result.logins;
  expect(history).toEqual([{ password: 'p,;"\\ä€', replacedAt: timePasswordChanged }]);
  expect(new Date(timeCreated).getUTCFullYear()).toBe(2026);
  expect(skips(result)).toEqual(["2: It is in the trash."]);
  expect(result.warnings).toEqual(["Notes are not imported (row 1)."]);
});

test("earlier passwords come along, newest first, and too many do not cost the login", () => {
  expect(read(BITWARDEN).logins[0].history.map(({ password }) => password)).toEqual(["old", "older"]);
  const passwordHistory = Array.from({ length: 12 }, (_, index) => ({ password: `p${index}` }));
  const result = read({ ...BITWARDEN, items: [{ ...BITWARDEN.items[0], passwordHistory }] });
  expect(result.logins[0].history).toHaveLength(10);
  expect(result.warnings).toContainEqual(expect.stringMatching(/^Earlier passwords.*\(row 1\)/));
});

test("each password of a Credential Exchange item is a login", () => {
  const credentials = ["p", "q"].map((value) => ({ type: "basic-auth", username: { value }, password: { value } }));
  const result = read({ ...CXF, accounts: [{ items: [{ scope: { urls: [A] }, credentials }] }] });
  expect(triples(result)).toEqual([
    [A, "p", "p"],
    [A, "q", "q"],
  ]);
});

test("a password that is not text is skipped, not converted", () => {
  const result = read({ encrypted: false, items: [{ type: 1, login: { password: 1e21, uris: [{ uri: A }] } }] });
  expect(skips(result)).toEqual(matching([/^1: Its password is not valid/]));
});

test("an ArrayBuffer and a view into a larger buffer are read, and a string is refused", () => {
  const bytes = new TextEncoder().encode(`xx${H}\n${A},u,pxx`);
  expect(triples(readLogins(bytes.subarray(2, -2)))).toEqual([[A, "u", "p"]]);
  expect(triples(readLogins(bytes.slice(2, -2).buffer))).toEqual([[A, "u", "p"]]);
  expect(() => readLogins(H)).toThrow(expect.objectContaining({ code: "invalid", field: "bytes" }));
});

describe("a file that cannot be read is named for what it is", () => {
  const directoryEntry = (archive) => Buffer.from(archive).lastIndexOf("PK\x01\x02");
  const patched = (archive, offset, value) => {
    const copy = Buffer.from(archive);
    copy.writeUInt32LE(value, directoryEntry(archive) + offset);
    return copy;
  };
  const archive = zip({ "export.data": ONE_PASSWORD });
  const stored = Buffer.from(zip({ "a.csv": `${H}\n${A},u,hunter2` }, { level: 0 }));

  test.each(
    [
      ["nothing", " \n", "unsupported", /empty/],
      [
        "encrypted Bitwarden",
        { encrypted: true, passwordProtected: true, data: "2.x" },
        "unsupported",
        /encrypted Bitwarden.*unencrypted/,
      ],
      ["Bitwarden under the account's key", { ...BITWARDEN, encrypted: true }, "unsupported", /encrypted Bitwarden/],
      ["encrypted Proton Pass", { ...PROTON, encrypted: true }, "unsupported", /encrypted Proton Pass/],
      ["Proton Pass under PGP", zip({ "Proton Pass/data.pgp": "x" }), "unsupported", /encrypted Proton Pass/],
      ["PGP", "-----BEGIN PGP MESSAGE-----", "unsupported", /PGP/],
      [
        "encrypted Password Exporter",
        `# Generated by Password Exporter; Encrypted: true\n${H}`,
        "unsupported",
        /encrypted/,
      ],
      ["logins.json", fixture("firefox-153/logins.json"), "unsupported", /logins\.json.*profile folder/],
      ["key4.db", fixture("firefox-153/key4.db"), "unsupported", /database.*profile folder/],
      ["a workbook", zip({ "[Content_Types].xml": "" }), "unsupported", /spreadsheet.*CSV/],
      ["other XML", "<?xml version='1.0'?><pwlist/>", "unsupported", /XML.*not.*KeePass 2/],
      ["XML cut short", "<KeePassFile>\n<Root>hunter2", "corrupt", /not valid XML, from line 2/],
      [
        "XML with an entity of its own",
        '<!DOCTYPE a [<!ENTITY b "c">]><KeePassFile>&b;</KeePassFile>',
        "corrupt",
        /XML/,
      ],
      [
        "a database's inner XML",
        KEEPASS_XML.replaceAll("ProtectInMemory", "Protected"),
        "unsupported",
        /encrypted KeePass/,
      ],
      [
        "an obscured file that a spreadsheet saved",
        `"# Generated by Password Backup Tool","Encrypted: true"\n${H}`,
        "unsupported",
        /encrypted/,
      ],
      ["other JSON", { secret: "hunter2" }, "unsupported", /JSON file is not from/],
      ["CSV with no header", `${A},u,hunter2`, "unsupported", /header row/],
      ["CSV with no password column", `url,username,key\n${A},u,hunter2`, "unsupported", /no password column/],
      ["broken JSON", '{"items":\n[hunter2]}', "corrupt", /not valid JSON/],
      ["JSON cut short", '{"items":\n\n["hunter2', "corrupt", /not valid JSON, from line 3/],
      ["a zip of other things", zip({ "a.png": "x" }), "unsupported", /no CSV or JSON/],
      ["a zip with a password", patched(archive, 8, 1), "unsupported", /encrypted zip/],
      ["a zip cut short", archive.subarray(0, -30), "corrupt", /zip archive/],
      [
        "a zip with one altered byte",
        Buffer.from(stored).fill("3", stored.indexOf("hunter2") + 6, stored.indexOf("hunter2") + 7),
        "corrupt",
        /zip archive/,
      ],
      [
        "a zip that understates its size",
        patched(zip({ "export.data": new Uint8Array(1 << 22) }), 24, 100),
        "corrupt",
        /zip archive/,
      ],
      ["a zip of over 64 MiB unpacked", patched(archive, 24, 2 ** 26 + 1), "limit", /Unpacked.*64 MiB/],
      ["over 64 MiB", new Uint8Array(2 ** 26 + 1), "limit", /64 MiB/],
      ["more entries than a vault could take", `${H}\n${"x\n".repeat(400_001)}`, "limit", /400000 entries/],
    ].map(([name, content, code, message]) => ({ name, content, code, message })),
  )("$name", ({ content, code, message }) => {
    const error = refusal(content);
    expect(error).toMatchObject({ name: "LoginsError", code, message: expect.stringMatching(message) });
    expect(error.message).not.toContain("hunter");
  });
});
