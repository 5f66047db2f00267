import { describe, expect, test } from "vitest";
import { A, B, H, read, refusal, skips, triples } from "./support/read.js";

describe("a file reads like the clean one", () => {
  const ROWS = [
    ["url", "username", "password"],
    [A, "zoë", ' €,;\t"x"\r\n“y” '],
    [B, "", "007"],
  ];
  const quote = (cell) => (/[",;\t\n|]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const csv = ({ delimiter = ",", end = "\n", header = ROWS[0] } = {}) =>
    [header, ...ROWS.slice(1)].map((row) => row.map(quote).join(delimiter)).join(end);
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each(
    Object.entries({
      "a UTF-8 BOM": `\ufeff${csv()}`,
      "two BOMs": `\ufeff\ufeff${csv()}`,
      "UTF-16LE": utf16(`\ufeff${csv({ delimiter: "\t", end: "\r\n" })}`),
      "UTF-16BE": utf16(`\ufeff${csv()}`).swap16(),
      "UTF-16LE and no BOM": utf16(csv()),
      "UTF-16BE and no BOM": utf16(csv()).swap16(),
      "Windows-1252": Buffer.from(csv().replace("€", "\x80").replace("“", "\x93").replace("”", "\x94"), "latin1"),
      semicolons: csv({ delimiter: ";" }),
      "Excel's sep= line": `sep=;\r\n${csv({ delimiter: ";" })}`,
      tabs: csv({ delimiter: "\t" }),
      "a space after each comma": csv({ delimiter: ", " }),
      bars: csv({ delimiter: "|" }),
      CR: csv({ end: "\r" }),
      "mixed line ends": csv().replace("\n", "\r"),
      "blank rows": `\n \n,,\n${csv({ end: "\n,,\n\n" })}\n\n`,
      "a title": `My "best" passwords; 2024, private\n\n${csv()}`,
      "a title in brackets": `[Export]\n${csv()}`,
      "a title with an open quote": `"Passwords\n${csv()}`,
      "capitals and spaces in the header": csv({ header: ["URL ", "User Name", "PASSWORD"] }),
      "a separator at the end of each row": `${csv({ end: ",\n" })},`,
      "the header repeated": csv().replace(B, `${H}\n${B}`),
      "quotes after spaces": ROWS.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(", ")).join(
        "\n",
      ),
    }),
  )("with %s", (_, content) => {
    const result = read(content);
    expect(triples(result)).toEqual(ROWS.slice(1));
    expect(result.skipped).toEqual([]);
  });
});

test("a guessed encoding is warned of", () => {
  expect(read(Buffer.from(`${H}\n${A},u,pä`, "latin1")).warnings).toEqual([expect.stringContaining("Windows-1252")]);
});

test("one bad byte in a UTF-8 file costs its row, and alters no other", () => {
  const result = read(Buffer.concat([Buffer.from(`${H}\n${A},u,päö\n${B},u,p`), Buffer.of(0xff)]));
  expect(triples(result)).toEqual([[A, "u", "päö"]]);
  expect(skips(result)).toEqual([expect.stringMatching(/^3: .*encoding/)]);
});

test("under a header with spaces, a row without them keeps the space that starts its password", () => {
  expect(triples(read(`url, username, password\n${A},u, p\n${B}, u,  p`))).toEqual([
    [A, "u", " p"],
    [B, "u", " p"],
  ]);
});

test("a space that follows only some separators is kept, and warned of", () => {
  const result = read(`${H}\n${A},u , p \n${B},"", p`);
  expect(triples(result)).toEqual([
    [A, "u ", " p "],
    [B, "", " p"],
  ]);
  expect(result.warnings).toEqual([
    expect.stringMatching(/^Passwords.*space at either end.*\(rows 2, 3\)/),
    expect.stringMatching(/^Usernames.*space at either end.*\(row 2\)/),
  ]);
});

test.each([
  ["under a plain header", `${H},note\n${A}, u, p,`, [/spaces after separators.*row 2/]],
  ["two at a time", `${H}\n${A},  u,  p`, [/spaces after separators/]],
  ["before one quote", `${H}\n${A},u, "p"`, []],
  ["that line the columns up", `url               | username | password\n${A} | u        | p`, []],
  ["but not before a quote", `url, username, password\n${A}, u,"p"`, []],
  ["around an empty cell", `url, note, username, password\n${A},, u, p`, []],
])("spaces after separators, %s, are no part of a value", (_, content, warnings) => {
  const result = read(content);
  expect(triples(result)).toEqual([[A, "u", "p"]]);
  expect(result.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  ["an open quote", `${A},u,"secret`, /quote/],
  ["text after a quote", `${A},u,"sec"ret`, /quote/],
  ["an unquoted separator", `${A},u,sec,ret`, /more cells/],
  ["a NUL", `${A},u,sec\0ret`, /password.*nulls/],
  ["an overlong password", `${A},u,${"secret".repeat(11_000)}`, /longer than 65536/],
  ["a password for a URL", `my secret,u,p`, /URL/],
])("a row with %s is reported without its secret, and the rest are read", (_, row, reason) => {
  const result = read(`${H}\n${A},1,p\n${row}\n${B},2,q\n${B},3,"r\ns"\n${B},4,t`);
  expect(result.logins.map(({ password }) => password)).toEqual(["p", "q", "r\ns", "t"]);
  expect(result.rows).toEqual([2, 4, 5, 6]);
  expect(result.skipped).toEqual([expect.objectContaining({ row: 3, reason: expect.stringMatching(reason) })]);
  expect(JSON.stringify(result.skipped)).not.toContain("sec");
});

test("a file whose every row would be scanned to the end is refused", () => {
  expect(refusal(`${H}\n${'a","\n'.repeat(50_000)}`)).toMatchObject({
    code: "corrupt",
    message: expect.stringMatching(/quotes/),
  });
});

test("a login above the header is reported", () => {
  expect(skips(read(`${A},u,p\n${H}\n${B},u,p`))).toEqual(["1: It is above the header row."]);
});

test("a missing username column and a repeated password column are warned of", () => {
  const result = read(`url,password,password\n${A},p,q`);
  expect(triples(result)).toEqual([[A, "", "p"]]);
  expect(result.warnings).toEqual([
    expect.stringMatching(/username/),
    expect.stringMatching(/more than one password/),
    expect.stringMatching(/"password" \(row 2\)/),
  ]);
});

test("a repeated id is dropped, so that the second login cannot replace the first", () => {
  const result = read(`${H},guid\n${A},u,p,{1}\n${B},u,q,{1}`);
  expect(result.logins.map(({ id }) => id)).toEqual(["{1}", undefined]);
  expect(result.warnings).toEqual([expect.stringMatching(/new id \(row 3\)/)]);
});

test("a warning names ten rows and counts the rest", () => {
  expect(read(`${H},note\n${`${A},u,p,n\n`.repeat(13)}`).warnings).toEqual([
    "Notes are not imported (rows 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 and 3 more).",
  ]);
});

test.each([
  ["a.example", [A]],
  [" A.Example/path?q ", [A]],
  ["//a.example", [A]],
  ["a.example:8443/x", [`${A}:8443`]],
  ["localhost:8080", ["https://localhost:8080"]],
  ["192.168.0.1", ["https://192.168.0.1"]],
  ["[::1]:8080", ["https://[::1]:8080"]],
  ["HTTP://user:pw@a.example:80/", ["http://a.example"]],
  ["moz-proxy://a.example:3128", ["moz-proxy://a.example:3128"]],
  ["addon:My, Id", ["addon:My, Id"]],
  [`${A}/x,${A}/y`, [A]],
  [`${A}\n${B}`, [A, B]],
  [`${A} ${B}`, [A, B]],
  ["a.example/in,b.example", [A, B]],
  [`${A}/?sites=x,b.example`, [A]],
  [`${A}/@1.5,2.5,page.html`, [A]],
  [`${A}/a, b`, [A]],
  ["me@b.example", []],
  ["12345", []],
  ...["N/A", "undefined", "https://undefined/", "http://", "Website", "(none)", "TBD", "?"].map((url) => [url, []]),
  ...["http://0.0.0.0", "http://[::]/", "http://none.", "notepad.exe", "https://Setup.MSI/"].map((url) => [url, []]),
  ["a.example/setup.exe", [A]],
  ["about:blank", []],
  ["cmd://run.exe", []],
  ["iosapp://com.example", []],
])("the URL cell %j gives %j", (url, origins) => {
  const result = read(`${H}\n"${url}",u,p`);
  expect(result.logins.map(({ origin }) => origin)).toEqual(origins);
  expect(result.skipped).toHaveLength(origins.length ? 0 : 1);
});

test("where a cell holds one URL, a site named in it gets no login", () => {
  expect(triples(read(`name,${H}\nx,"${A}/?next=1,${B}",u,p\nx,"${A}\n.b.example",u,p`))).toEqual([[A, "u", "p"]]);
});

test.each([
  "1600000000",
  "1600000000000",
  "1600000000000000",
  "1.6E+12",
  "2020-09-13T12:26:40Z",
  "2020-09-13 12:26:40",
  "2020-09-13T14:26:40.000+02:00",
  "2020-09-13 07:26:40 -0500",
])("the time %s is read", (time) => {
  expect(read(`${H},created\n${A},u,p,${time}`)).toMatchObject({
    logins: [{ timeCreated: 1_600_000_000_000 }],
    warnings: [],
  });
});

test.each(["01/02/2024", "44087", "2021-02-30", "2020-09-13T25:00", "1e400"])(
  "the time %s is warned of, not guessed",
  (time) => {
    const result = read(`${H},created\n${A},u,p,${time}`);
    expect(result.logins[0]).not.toHaveProperty("timeCreated");
    expect(result.warnings).toEqual([expect.stringMatching(/^Dates.*\(row 2\)/)]);
  },
);

test("a password that a spreadsheet may have split into an unnamed column is warned of", () => {
  expect(read(`${H},\n${A},u,p,\n${A},v,sec,ret`).warnings).toEqual([
    expect.stringMatching(/"column 4" \(row 3\)/),
    expect.stringMatching(/cut it in two \(row 3\)/),
  ]);
});

test.each(["ID", "Account", "Nickname"])("the column %s is warned of, unless a username has its own", (name) => {
  const warningsBeside = (other) => read(`Site,${name},${other},Password\n${A},ann77,ann@a.example,p`).warnings;
  expect(warningsBeside("Email")).toEqual([expect.stringContaining(`"${name}" (row 2)`)]);
  expect(warningsBeside("Username")).toEqual([]);
});

test.each([
  ["Bank,alice,secret1", ["1: It is above the header row."], []],
  ...["Bank,secret1", "Bank;alice;secret1", 'Bank,alice,"secret"1'].map((row) => [
    row,
    [],
    ["Text above the header row is not imported (row 1)."],
  ]),
  ["My passwords,,", [], []],
  ["Password Exporter,1.0,false", [], []],
])("%j above the header is reported, unless it is a plain title", (row, skipped, warnings) => {
  const result = read(`${row}\n${H}\n${A},u,p`);
  expect([triples(result), skips(result), result.warnings]).toEqual([[[A, "u", "p"]], skipped, warnings]);
});

test.each(["chrome://newtab", "edge://settings/", "file:///x", "steam://run", "http://0.0.0.0:8080"])(
  "%s is kept, with a warning that it names no server",
  (url) => {
    const { logins, warnings } = read(`${H}\n${url},u,p\nssh://a.example,u,p`);
    expect(logins).toHaveLength(2);
    expect(warnings).toEqual([expect.stringMatching(/no server.*\(row 2\)/)]);
  },
);

describe("in files that were joined", () => {
  const FIRST = `${H}\n${A},ann,p`;
  const ENPASS = `Shop,Username,ann,*Password,p,Website,${A}`;
  const BOTH = [
    [A, "ann", "p"],
    [B, "bob", "q"],
  ];

  test.each([
    ["another order", `${FIRST}\nurl,password,username\n${B},q,bob`],
    ["German names", `${FIRST}\nWebseite,Passwort,Benutzername\n${B},q,bob`],
    ["more columns, after a BOM", `${FIRST}\n\ufeffname,url,username,password,note\nMail,${B},bob,q,`],
    ["Enpass's rows", `${FIRST}\nMail,Username,bob,*Password,q,Website,${B}`],
    ["a header after Enpass's rows", `${ENPASS}\nname,url,username,password,note\nMail,${B},bob,q,`],
    ["the chosen names", `url,who,key\n${A},ann,p\nurl,key,who\n${B},q,bob`, { username: "who", password: "key" }],
  ])("a second table with %s is read by its own columns", (_, content, columns) => {
    const result = read(content, { columns });
    expect([triples(result), result.skipped]).toEqual([BOTH, []]);
    expect(result.warnings).toEqual([expect.stringMatching(/^Another table starts/)]);
  });

  test.each([
    ["no known URL column", `Osoite,password,username`],
    ["KeePass's escapes", `Account,Login Name,Password,Web Site`],
    ["columns that the chosen numbers do not fit", `url,password,username`, { username: 2, password: 3 }],
  ])("a second table with %s is refused", (_, header, columns) => {
    expect(() => read(`${FIRST}\n${header}\n${B},q,bob`, { columns })).toThrow(/^Row 3 starts another table/);
  });

  test.each(["Website,admin,password", ",user,password"])("the row %j starts no table", (row) => {
    const result = read(`${FIRST}\n${row}\n${B},bob,q`);
    expect([triples(result), skips(result), result.warnings]).toEqual([BOTH, ["3: It has no URL."], []]);
  });
});
