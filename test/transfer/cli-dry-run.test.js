import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli, runInTerminal } from "./support/cli.js";
import { BITWARDEN } from "./support/exports.js";
import { LOGINS, PRIMARY_PASSWORD } from "./support/firefox-logins.js";
import { key4, loginsJson, record, writeFolder } from "./support/old-profiles.js";
import { A, fixture, fixturePath, H, read } from "./support/read.js";
import { fingerprint, scratch } from "./support/scratch.js";

const PROFILE = fixturePath("firefox-153");
const dryRun = (args, input, HOME = scratch()) =>
  runCli({ HOME, TMPDIR: HOME }, ["import", "--dry-run", ...args], input);
const file = (content) => join(scratch({ export: content }), "export");

test("--json needs no vault or keyring, and shows passwords only on request", async () => {
  const source = file(JSON.stringify(BITWARDEN));
  const { rows, ...expected } = read(BITWARDEN);
  const shown = await dryRun([source, "--json", "--show-passwords", "--vault", "absent"]);
  expect([shown.status, JSON.parse(shown.stdout)]).toEqual([0, expected]);
  const hidden = await dryRun([source, "--json"]);
  expect(JSON.parse(hidden.stdout)).toEqual({
    ...expected,
    logins: expected.logins.map(({ password, history, ...rest }) => rest),
  });
});

test("the listing has no password, and nothing that a terminal would obey", async () => {
  const csv = `name,${H}\nx,${A},"\x1b[2J\x9b\u202e\nforged",hunter2\n\x1b]0;x,,u,hunter2`;
  const { status, stdout, stderr } = await dryRun(["-"], csv);
  expect(status).toBe(0);
  expect(stdout).toMatch(/a\.example.*forged\nSkipped:\n {2}row 3 .*no URL.\nWarnings:\n.*\nFound 1 login, 1 skipped/);
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/hunter2|[\p{Cc}\u202e]/u);
  expect(JSON.parse((await dryRun(["-", "--json"], csv)).stdout).logins[0].username).toBe("\x1b[2J\x9b\u202e\nforged");
});

test("--decode-html decodes, and --strict exits with 3 over a skipped entry", async () => {
  const { status, stdout } = await dryRun(
    ["-", "--decode-html", "--strict", "--show-passwords"],
    `${H}\n${A},u,a&amp;b\n${A},v,`,
  );
  expect([status, stdout]).toEqual([3, expect.stringContaining("u  a&b\n")]);
});

test("--columns reads a table by its names or numbers", async () => {
  const source = file(`"Where, exactly",Who,Key\n${A},u,hunter2`);
  expect(await dryRun([source])).toMatchObject({ status: 1, stderr: expect.stringContaining("--columns") });
  const { stdout } = await dryRun([
    source,
    "--columns",
    "url=Where, exactly,username=2,password=key",
    "--show-passwords",
  ]);
  expect(stdout).toBe(
    `Logins:\n  ${A}  u  hunter2\nFound 1 login, 0 skipped. Nothing was imported: this is a dry run.\n`,
  );
});

test("a .1pif folder is read, and its attachments are named", async () => {
  const folder = scratch({ "data.1pif": fixture("cases/onepassword.1pif"), attachments: "" });
  expect((await dryRun([folder])).stdout).toMatch(/a\.example {2}ann[^]*not attachments/);
});

test.each([
  ["a bad --columns", () => ["x.csv", "--dry-run", "--columns", "site=1"], 2, /url=Address/],
  ["no source", () => ["--dry-run"], 2, /one source/],
  ["two sources", () => ["x.csv", "--firefox", "--dry-run"], 2, /one source/],
  ["no vault", () => ["x.csv"], 2, /--vault/],
  ["an unknown rule", () => ["x.csv", "--dry-run", "--on-conflict", "merge"], 2, /skip, replace, newer/],
  ["a password as an argument", () => [PROFILE, "--dry-run", "--password", "x"], 2, /unknown option/],
  ["an unknown vault", () => ["x.csv", "--vault", "typo"], 1, /no vault named typo.*install/],
  ["a missing file", () => [join(scratch(), "x.csv"), "--dry-run"], 1, /x\.csv: there is no such file/],
  ["an unknown file", () => [file("hello"), "--dry-run"], 1, /not a known export/],
  ["a primary password and no terminal", () => [PROFILE, "--dry-run"], 1, /--password-stdin/],
  ["no Firefox profile", () => ["--firefox", "--dry-run"], 1, /No Firefox profile was found/],
])("import with %s fails with the cause", async (_, args, status, message) => {
  const result = await runCli({ HOME: scratch() }, ["import", ...args()]);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test("over 64 MiB is refused, from a file and from a pipe", async () => {
  const huge = file("");
  truncateSync(huge, 2 ** 32);
  const refused = { status: 1, stderr: expect.stringMatching(/64 MiB/) };
  expect(await dryRun([huge])).toMatchObject(refused);
  expect(await dryRun(["-"], Buffer.alloc(2 ** 26 + 1))).toMatchObject(refused);
});

describe("the primary password", () => {
  test("comes from stdin, and reading the profile writes no file", async () => {
    const [home, before] = [scratch(), fingerprint(PROFILE)];
    const { stdout } = await dryRun(
      [join(PROFILE, "logins.json"), "--password-stdin", "--json", "--show-passwords"],
      `${PRIMARY_PASSWORD}\r\n`,
      home,
    );
    expect(JSON.parse(stdout)).toMatchObject({ format: "firefox-profile", logins: LOGINS });
    expect([fingerprint(home), fingerprint(PROFILE)]).toEqual([[], before]);
  });

  test("is said to be wrong", async () => {
    expect(await dryRun([PROFILE, "--password-stdin"], "guess\n")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Wrong primary password/),
    });
  });

  test("is asked for on a terminal, unseen, and again if it is wrong", async () => {
    const dialogue = [
      ["primary password: ", "guess\r"],
      ["wrong password", `${PRIMARY_PASSWORD}\r`],
    ];
    const { status, screen } = await runInTerminal({ HOME: scratch() }, ["import", PROFILE, "--dry-run"], dialogue);
    expect([status, screen]).toEqual([0, expect.stringContaining("Found 4 logins")]);
    expect(screen).not.toMatch(/guess|primäry/);
  });

  test("can be refused with Ctrl-C", async () => {
    const result = await runInTerminal({ HOME: scratch() }, ["import", PROFILE, "--dry-run"], [["password: ", "\x03"]]);
    expect(result).toMatchObject({ status: 1, screen: expect.stringContaining("No primary password was given") });
  });
});

describe("--firefox", () => {
  function homeWithProfiles(secondPassword = "") {
    const home = scratch();
    const ini = "[Profile0]\nName=work\nPath=w\n[Profile1]\nName=main\nPath=m\nDefault=1\n";
    const folder = writeFolder(join(home, ".mozilla/firefox"), { "profiles.ini": ini });
    writeFolder(join(folder, "m"), { "key4.db": key4(""), "logins.json": loginsJson([record(LOGINS[0])]) });
    writeFolder(join(folder, "w"), { "key4.db": key4(secondPassword), "logins.json": loginsJson([record(LOGINS[1])]) });
    return home;
  }

  test.each([
    ["2\n", [], 1],
    ["work\n", [], 1],
    ["\n", [], 0],
    ["", ["--yes"], 0],
  ])("lists the profiles, and takes the answer %j with %j", async (input, flags, index) => {
    const { stdout, stderr } = await dryRun(["--firefox", "--json", ...flags], input, homeWithProfiles());
    expect(stderr).toMatch(/1\. main \(default\).*\n.*2\. work/);
    expect(JSON.parse(stdout).logins).toMatchObject([{ id: LOGINS[index].id }]);
  });

  test.each(["", "3\n"])("reads none on the answer %j", async (input) => {
    expect(await dryRun(["--firefox"], input, homeWithProfiles())).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/No profile was chosen/),
    });
  });

  test("asks for the profile and then its password on one terminal", async () => {
    const dialogue = [
      ["Which one?", "2\r"],
      ["password: ", "hunter2\r"],
    ];
    const { status, screen } = await runInTerminal(
      { HOME: homeWithProfiles("hunter2") },
      ["import", "--firefox", "--dry-run"],
      dialogue,
    );
    expect([status, screen]).toEqual([0, expect.stringContaining(LOGINS[1].origin)]);
    expect(screen).not.toContain("hunter2");
  });
});
