import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { run, temporaryFolder } from "./user.js";

// Other tests are using dist/, so it is not built again.
const START = ["--import", "tsx", "scripts/start.ts", "--no-build"];
const CSV = [
  "name,url,username,password,note",
  "a,https://a.example/,ada,first-secret,",
  "b,https://b.example/,bob\x1b[2J,second-secret,",
  "c,https://c.example/,cy,,",
].join("\n");

function newMachine() {
  const [HOME, TMPDIR] = [temporaryFolder(), temporaryFolder()];
  const { PATH, CHROMIUM_BIN } = process.env;
  const env = { PATH, CHROMIUM_BIN, HOME, TMPDIR, INIT_CWD: HOME };
  return { env, leftovers: () => readdirSync(TMPDIR).filter((name) => /^(webext-logins|keyring)-/.test(name)) };
}

async function startDisplay() {
  const xvfb = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void xvfb.kill());
  await once(xvfb, "spawn");
  return `:${parseInt((await once(xvfb.stdout, "data"))[0])}`;
}

test("with no display, npm start prints the walk-through, exits 0 and leaves nothing behind", async () => {
  const { env, leftovers } = newMachine();
  const { status, stdout, stderr } = await run(process.execPath, START, { env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(
    /Create.*This login already exists.*Update.*Search.*secret-tool.*org\.webextlogins\.Key.*restored.*second-password.*removed/s,
  );
  expect(leftovers()).toEqual([]);
});

test("with a display, npm start FILE reports on the import and stays open until it is interrupted", async () => {
  const { env, leftovers } = newMachine();
  writeFileSync(join(env.HOME, "my logins.csv"), CSV);
  const options = { env: { ...env, DISPLAY: await startDisplay() }, stdio: ["ignore", "pipe", "inherit"] };
  const child = spawn(process.execPath, [...START, "my logins.csv"], options);
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  let output = "";
  const open = new Promise((resolve) =>
    child.stdout.on("data", (text) => /stays open/.test((output += text)) && resolve()),
  );
  await Promise.race([open, closed]);

  expect(output).toMatch(/Added: 2, Left out: 1.*row 4: .*stays open at chrome-extension:\/\/\w+\/manager\.html/is);
  expect(output).toContain("bob\\u001b[2J");
  expect(output).not.toContain("-secret");
  expect(leftovers()).not.toEqual([]);
  child.kill("SIGINT");
  expect(await closed).toEqual([130, null]);
  expect(leftovers()).toEqual([]);
});

test("npm start names a FILE that is not there before it starts anything", async () => {
  const { env } = newMachine();
  expect(await run(process.execPath, [...START, "absent.csv"], { env })).toEqual({
    status: 1,
    stdout: "",
    stderr: `\nerror: ${join(env.HOME, "absent.csv")} is not a file.\n`,
  });
});
