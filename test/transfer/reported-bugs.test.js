// Faults that other importers have had. The inputs are invented.
import { expect, test } from "vitest";
import { readProfile } from "../../src/firefox-profile/profile.js";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { key4, KEYS, loginsJson, record, signons } from "./support/old-profiles.js";
import { A, H, read, refusal, skips, triples } from "./support/read.js";
import { scratch } from "./support/scratch.js";

const ONE = [[A, "u", "p"]];
const login = (username = "u") => ({ origin: A, formActionOrigin: A, username, password: "p" });
const profile = (files) => readProfile(scratch({ "key4.db": key4(""), ...files }), []);

test("a backslash escapes in a KeePass 1 file, and in no other", () => {
  const header = '"Account","Login Name","Password","Web Site","Comments"';
  expect(triples(read(`${header}\n"t","u","a\\"b\\\\c","${A}",""`))).toEqual([[A, "u", 'a"b\\c']]);
  expect(triples(read(`${header}\n"t","u","a\\\\","${A}",""`))).toEqual([[A, "u", "a\\"]]);
  expect(triples(read(`${header}\n"t","u","p\\","${A}",""`))).toEqual([[A, "u", "p\\"]]);
  expect(triples(read(`${H}\n${A},u,"p\\"`))).toEqual([[A, "u", "p\\"]]);
});

test("&amp; is kept with a warning, and decoded only on request", () => {
  const file = `${H},extra,name,grouping,fav\n${A},u,a&amp;b&amp;lt;,,,,0`;
  expect(read(file)).toMatchObject({
    logins: [{ password: "a&amp;b&amp;lt;" }],
    warnings: [expect.stringContaining("&amp;")],
  });
  expect(read(file, { decodeHtml: true })).toMatchObject({ logins: [{ password: "a&b&lt;" }], warnings: [] });
});

test("leading blank lines, the Sync record and a secure note do not fail the file", () => {
  const result = read(`\n\n${H}\nchrome://FirefoxAccounts,x,{}\nhttp://sn,,\n${A},u,p`);
  expect(triples(result)).toEqual(ONE);
  expect(skips(result)).toEqual([expect.stringMatching(/^4: .*Firefox Sync/), expect.stringMatching(/^5: .*note/)]);
});

test("an entry with a line feed is kept", () => {
  expect(triples(read(`${H},note\n${A},u,p,"l1\nl2"\n${A},v,q,`))).toEqual([...ONE, [A, "v", "q"]]);
});

test("Firefox's milliseconds and Proton's seconds give the same day", () => {
  const files = [
    `${H},timeCreated\n${A},u,p,1600000000000`,
    `type,${H},createTime,modifyTime\nlogin,${A},u,p,1600000000,`,
  ];
  for (const file of files) expect(new Date(read(file).logins[0].timeCreated).toJSON()).toMatch(/^2020-09-13/);
});

test("a fraction of a second is read, and a date that is not one is warned of", () => {
  const result = read(`${H},timeCreated\n${A},u,p,1600000000.5\n${A},v,p,soon`);
  expect(result.logins.map(({ timeCreated }) => timeCreated)).toEqual([1_600_000_000_500, undefined]);
  expect(result.warnings).toEqual([expect.stringMatching(/^Dates.*\(row 3\)/)]);
});

test("UTF-16 is read, and refused if it has an odd number of bytes", () => {
  const bytes = Buffer.from(`\ufeff${H}\n${A},u,p`, "utf16le");
  expect(triples(read(bytes))).toEqual(ONE);
  expect(refusal(bytes.subarray(0, -1))).toMatchObject({ code: "corrupt", message: expect.stringMatching(/UTF-16/) });
});

test("a BOM may come before a quoted header", () => {
  expect(triples(read(`\ufeff"url","username","password"\n${A},u,p`))).toEqual(ONE);
});

test("a final empty line is neither an error nor an entry", () => {
  expect(read(`${H}\n${A},u,p\n\n`)).toMatchObject({ logins: [{ origin: A }], skipped: [], warnings: [] });
});

test("a Unicode domain becomes punycode", () => {
  expect(read(`${H}\nhttps://bücher.example,u,p`).logins[0].origin).toBe("https://xn--bcher-kva.example");
});

test("a login may have no username and no field names", async () => {
  const api = createMemoryLogins();
  await api.import(read(`${H}\n${A},,p`).logins);
  expect(await api.search()).toMatchObject([{ username: "", usernameField: "", passwordField: "", password: "p" }]);
});

test("an Android login is reported, and never becomes a website", () => {
  expect(read(`name,${H}\n,android://AAAA==@com.example.app/,u,p`)).toMatchObject({
    logins: [],
    skipped: [{ row: 2, reason: expect.stringMatching(/app login/) }],
  });
});

test("the URL column may be url or hostname, and a file without one is refused", () => {
  for (const name of ["url", "hostname"]) expect(triples(read(`${name},username,password\n${A},u,p`))).toEqual(ONE);
  expect(refusal("name,username,password\nx,u,p").message).toMatch(/no url column/);
});

test("a tombstone is passed over", async () => {
  const result = await profile({ "logins.json": loginsJson([{ id: 2, guid: "{g}", deleted: true }, record(login())]) });
  expect([triples(result), result.skipped]).toEqual([ONE, []]);
});

test("a damaged record is one row's error, and not a wrong password", async () => {
  const records = [..."abcde"].map((name) => record(login(name)));
  records[2].encryptedPassword = `${records[2].encryptedPassword.slice(0, -8)}AAAAAAAA`;
  const result = await profile({ "logins.json": loginsJson(records) });
  expect(result.logins.map(({ username }) => username)).toEqual([..."abde"]);
  expect(result.skipped).toEqual([{ row: 3, title: A, reason: expect.stringMatching(/damaged/) }]);
});

test("a profile upgraded to Firefox 144 is read by its second key", async () => {
  const result = await profile({
    "key4.db": key4("", [
      [KEYS.des, "sha1Des"],
      [KEYS.aes, "pbes2"],
    ]),
    "logins.json": loginsJson([..."abcd"].map((name) => record(login(name), "aes"))),
  });
  expect(result.logins.map(({ username }) => username)).toEqual([..."abcd"]);
});

test("a leftover signons.sqlite does not hide logins.json", async () => {
  expect(
    triples(await profile({ "signons.sqlite": signons([]), "logins.json": loginsJson([record(login())]) })),
  ).toEqual(ONE);
});

test("a .kdbx gets a message that asks for a CSV export", () => {
  expect(refusal(Buffer.from("03d9a29a67fb4bb5", "hex"))).toMatchObject({
    code: "unsupported",
    message: expect.stringMatching(/KeePass.*export it as CSV/),
  });
});
