// The Linux installer, as the packed package makes it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, readlinkSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { chromiumExtensionId } from "../../src/testing/chromium.js";
import { findProgram } from "../../src/testing/find-browser.js";
import {
  CHROMIUM_ID,
  filesUnder,
  LOGIN,
  newUser,
  OTHER_CHROMIUM_ID,
  readJson,
  run,
  temporaryFolder,
} from "../cli/user.js";
import { releasedCheckout } from "../compat/released.js";
import { removeFolder, run as runInProject } from "../package/packed.js";
import { newProject } from "../package/project.js";
import { launch } from "../support/driver.js";
import { buildTestExtension } from "../support/extension.js";
import { waitFor } from "../support/wait.js";

const INSTALL_URL = "https://example.org/get-the-host";
const EXTENSION = { options: { keyring: { vault: "notes", installUrl: INSTALL_URL, live: true } } };
const NO_PATH = { PATH: "/nonexistent" };

let project, installer;
beforeAll(async () => {
  project = await newProject();
  const extensionId = chromiumExtensionId(await buildTestExtension("chromium", EXTENSION));
  const args = ["--vault", "notes", "--chromium", CHROMIUM_ID, "--chromium", extensionId, "--out", "setup"];
  await runInProject(project, "npx", ["--no-install", "webext-logins", "make-installer", ...args]);
  installer = join(project, "setup");
  // An installer needs nothing of the project that made it.
  rmSync(join(project, "node_modules"), { recursive: true });
});
afterAll(() => project && removeFolder(project));

async function endUser(options) {
  const user = await newUser(options);
  return Object.assign(user, {
    runtime: join(user.data, "host/webext-logins-host"),
    record: join(user.data, "host/installed.json"),
    script: join(user.data, "host/host.mjs"),
    setup: (...args) => run(installer, args, { env: { ...user.env, ...NO_PATH }, cwd: user.home }),
  });
}

function isRunning(program) {
  return readdirSync("/proc").some((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/exe`) === program;
    } catch {
      return false;
    }
  });
}

test("an extension sends its user to the installer, and then syncs with no Node on PATH", async () => {
  const user = await endUser({ withKeyring: true });
  // Debian starts Chromium from a shell script, which needs the usual tools.
  const tools = temporaryFolder();
  await run("/bin/sh", ["-c", 'ln -s /usr/bin/* "$0" && rm -f "$0/node" "$0/nodejs"', tools]);
  const env = { PATH: tools, NODE_OPTIONS: "--require /nonexistent" };
  const browser = await launch({ browser: "chromium", extension: EXTENSION, keyring: user.keyring, host: false, env });
  onTestFinished(() => browser.dispose());
  await browser.logins.create({ httpRealm: "API", username: "ada", password: "sk-123" });
  await expect(browser.logins.sync()).rejects.toMatchObject({
    reason: "hostMissing",
    message: `The keyring host is not installed for this extension. See ${INSTALL_URL}`,
    fix: { url: INSTALL_URL },
  });

  const download = join(user.home, "setup (1)");
  cpSync(installer, download);
  const args = ["install", "--user-data-dir", browser.profile];
  expect(await run(download, args, { env: { ...user.env, ...NO_PATH } })).toMatchObject({ status: 0, stderr: "" });
  rmSync(download);
  await browser.logins.sync();
  await waitFor("the installer's copy to run the host", () => isRunning(user.runtime));
  await browser.logins.reset();
  await browser.logins.sync();
  expect(await browser.logins.search({})).toMatchObject([{ username: "ada", password: "sk-123" }]);

  expect(await user.setup("doctor")).toMatchObject({ status: 0, stdout: expect.stringMatching(/\b1 login/) });
  expect((await user.setup("export", "-")).stdout).toContain("sk-123");
  expect((await user.setup("uninstall")).status).toBe(0);
  expect(existsSync(join(user.data, "host"))).toBe(false);
  expect((await user.setup("export", "-")).stdout).toContain("sk-123");
});

test("in a window of its own, it says what it did and waits for Enter", async () => {
  const user = await endUser();
  const terminal = spawn(findProgram("script"), ["-qec", installer, "/dev/null"], { env: user.env });
  onTestFinished(() => terminal.kill());
  let shown = "";
  terminal.stdout.on("data", (text) => (shown += text));
  await waitFor("the prompt", () => shown.includes("Press Enter to close."));
  expect(shown).toContain("The keyring host for notes is installed.");
  expect(isRunning(installer)).toBe(true);
  terminal.stdin.write("\n");
  expect(await once(terminal, "exit")).toEqual([0, null]);
});

test("with no window, it tells the desktop whether it succeeded", async () => {
  const user = await endUser();
  const PATH = temporaryFolder();
  writeFileSync(join(PATH, "notify-send"), '#!/bin/sh\necho "$3" > "$HOME/told"\n', { mode: 0o755 });
  async function doubleClick() {
    const { status } = await run(installer, [], { env: { ...user.env, PATH, DISPLAY: ":99" } });
    return `${status} ${readFileSync(join(user.home, "told"), "utf8")}`;
  }
  writeFileSync(join(user.home, ".config"), "");
  expect(await doubleClick()).toMatch(/^1 .* is not fully installed/);
  rmSync(join(user.home, ".config"));
  expect(await doubleClick()).toMatch(/^0 .* is installed/);
});

test.each(["before", "after"])("it shares the host with a package that installs %s it", async (order) => {
  const user = await endUser({ withKeyring: true });
  const steps = [() => user.must("install", "--vault", "other", "--chromium", OTHER_CHROMIUM_ID), () => user.setup()];
  for (const step of order === "before" ? steps : steps.toReversed()) await step();
  const pullOther = () => user.ask({ op: "pull", cursors: [], vault: "other" }, { id: OTHER_CHROMIUM_ID });
  await user.push();
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
  expect((await pullOther()).result.logins).toEqual([]);
  expect((await user.doctor()).faults).toEqual([]);

  for (const args of [["uninstall"], ["uninstall"], ["uninstall", "--purge"], ["uninstall", "--purge"]]) {
    expect(await user.setup(...args)).toMatchObject({ status: 0, stderr: "" });
  }
  expect(existsSync(join(user.data, "vault-notes"))).toBe(false);
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual([`chrome-extension://${OTHER_CHROMIUM_ID}/`]);
  expect((await pullOther()).result.logins).toEqual([]);
});

test("it leaves a later host and its runtime alone, and replaces an older one", async () => {
  const user = await endUser();
  await user.setup();
  async function installOver(release) {
    writeFileSync(user.record, JSON.stringify({ ...readJson(user.record), release }));
    for (const file of [user.script, user.runtime]) writeFileSync(file, release);
    expect((await user.setup()).status).toBe(0);
    return [user.script, user.runtime].map((file) => statSync(file).size === release.length);
  }
  expect(await installOver("999.0.0")).toEqual([true, true]);
  expect(await installOver("0.0.1")).toEqual([false, false]);
  expect((await user.ask({ op: "hello" })).result.version).toBe(readJson("package.json").version);
});

test("release 0.1.0 adds an extension to its host without replacing that, and it updates 0.1.0's", async () => {
  const user = await endUser({ withKeyring: true });
  const released = join(await releasedCheckout(), "dist/node/cli.js");
  const runReleased = (...args) => run(process.execPath, [released, ...args], { env: user.env });
  const hostVersion = async () => (await user.ask({ op: "hello" })).result.version;
  await runReleased("install", "--vault", "notes", "--chromium", CHROMIUM_ID);
  await user.push();
  expect(await hostVersion()).toBe("0.1.0");

  await user.setup();
  const updated = await hostVersion();
  expect(updated).not.toBe("0.1.0");
  expect((await runReleased("doctor")).status).toBe(0);
  expect((await runReleased("install", "--vault", "other", "--chromium", OTHER_CHROMIUM_ID)).status).toBe(0);
  expect(await hostVersion()).toBe(updated);
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test("the commands that it advises are its own, and work as written", async () => {
  const user = await endUser({ withKeyring: true });
  const [{ mend }] = JSON.parse((await user.setup("doctor", "--json")).stdout).checks;
  expect(mend).toContain(`${installer} install --vault notes`);
  expect((await run("/bin/sh", ["-c", mend], { env: { ...user.env, ...NO_PATH } })).status).toBe(0);
  await user.push();
  await user.keyring.secretTool(["clear", "vault", "notes"]);
  expect((await user.setup("doctor")).stdout).toContain(`: ${installer} set-aside --vault notes`);
});

test.each([
  [["export", "--vault", "other", "-"], /only for the vault notes/],
  [["install", "--chromium", OTHER_CHROMIUM_ID], /not for the extension/],
  [["import", "passwords.csv"], /unknown command/],
])("it refuses %j, and changes nothing", async (args, message) => {
  const user = await endUser();
  expect(await user.setup(...args)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(filesUnder(user.home)).toEqual({});
});
