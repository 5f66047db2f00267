// The host, the commands and the installer on Windows Node. Wine is not Windows, and no browser takes part.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CLI, run } from "../cli/user.js";
import { CHROMIUM_ID, login, logins, until } from "../host/support/host.js";
import { testHostRequests } from "../host/support/store-suite.js";
import { windowsUser } from "./wine/user.js";
import { Windows } from "./wine/windows.js";

const CHROME_KEY = "HKCU\\Software\\Google\\Chrome\\NativeMessagingHosts\\org.webextlogins.host";
const CREDENTIALS = "HKCU\\Software\\Wine\\Credential Manager";
const SUCCESS = { status: 0, stderr: "" };

const windows = new Windows();
beforeAll(() => windows.boot());
afterAll(() => windows.close());

const installedUser = (options) => windowsUser(windows, options).install();

describe("the sealed store", () => {
  testHostRequests(installedUser);

  test("hosts that race to make the key and to push lose no login", async () => {
    const user = await installedUser();
    const all = logins(3);
    await Promise.all(
      all.map(async (record) => {
        const host = user.host();
        while (!(await host.push((await host.pull()).head, [record])));
      }),
    );
    const stored = (await user.host().pull()).logins;
    expect(stored.sort((x, y) => x.id.localeCompare(y.id))).toEqual(all);
  });

  test("line ends, Ctrl-Z and messages over a megabyte pass through cmd unchanged", async () => {
    const host = (await installedUser()).host();
    const all = logins(300, { password: "山田\r\n\x1a\n".repeat(300) });
    await host.push(null, all);
    expect((await host.pull()).logins).toEqual(all);
  });

  test("the key outlives another computer's removal of the entry that roams, and --purge removes it", async () => {
    const user = await installedUser();
    await user.host().push(null, [login("a")]);
    const roaming = `${CREDENTIALS}\\Generic: ${user.vault}.webext-logins vault key`;
    expect(await windows.reg("delete", roaming, "/f")).toMatchObject(SUCCESS);
    expect((await user.host().pull()).logins).toEqual([login("a")]);

    const credentials = async () => (await windows.reg("query", CREDENTIALS, "/s")).stdout;
    expect(await credentials()).toContain(user.vault);
    expect(await user.cli("uninstall", "--vault", user.vault, "--purge")).toMatchObject(SUCCESS);
    expect(await credentials()).not.toContain(user.vault);
  });

  test("without the Visual C++ runtime, the error says what to install", async () => {
    const user = await installedUser();
    const override = ["HKCU\\Software\\Wine\\DllOverrides", "/v", "vcruntime140", "/f"];
    await windows.reg("add", ...override, "/d", "");
    onTestFinished(() => windows.reg("delete", ...override));
    await expect(user.host().secret()).rejects.toMatchObject({
      reason: "noKeyring",
      message: expect.stringMatching(/Visual C\+\+/),
    });
  });
});

describe("the commands", () => {
  test.each(["Jörg 山田", "x%a%y", "A & (B) 100%!"])(
    "a user named %s, with Node in their folder, has a host",
    async (name) => {
      const user = windowsUser(windows, { name });
      user.node = join(user.home, "nvm/node.exe");
      cpSync(windows.node, user.node);
      await user.install();
      const host = user.host({ NODE_OPTIONS: "--require C:\\nonexistent" });
      expect((await host.request("hello")).dataFolder).toBe(windows.path(user.data));
      await host.push(null, [login("a")]);
      expect(await user.cli("doctor")).toMatchObject({ status: 0, stdout: expect.stringMatching(/\b1 login/) });
    },
  );

  test("a pinned Node that cannot start gives way to the one on PATH, and doctor's report is plain text", async () => {
    const user = windowsUser(windows);
    user.node = join(user.home, "node.exe");
    cpSync(windows.node, user.node);
    await user.install();
    // A program that starts, and fails whatever it is asked.
    cpSync(join(windows.drive, "windows/system32/reg.exe"), user.node, { dereference: true });
    expect((await user.host({ PATH: "C:\\nodejs" }).request("hello")).protocol).toBe(1);

    user.node = windows.node;
    writeFileSync(join(user.data, "host/launch.bat"), "@echo off\r\n>&2 echo one\r\n>&2 echo two\r\n");
    const { status, stdout } = await user.cli("doctor");
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringMatching(/does not start[^]*one\n +two\n/) });
  });

  test("install replaces files that a running host holds, and uninstall says which stay", async () => {
    const user = await installedUser();
    const addon = join(user.data, "host/node_modules/@napi-rs/keyring-win32-x64-msvc/keyring.win32-x64-msvc.node");
    const sound = readFileSync(addon);
    appendFileSync(addon, "an earlier release");
    appendFileSync(join(user.data, "host/launch.bat"), "rem an earlier release\r\n");
    const host = user.host();
    await host.push(null, [login("a")]);
    await user.install();
    expect(readFileSync(addon).equals(sound)).toBe(true);

    expect(await user.cli("uninstall")).toMatchObject({
      ...SUCCESS,
      stdout: expect.stringContaining("close your browsers"),
    });
    expect((await windows.reg("query", CHROME_KEY)).status).toBe(1);
    await host.close();
    expect(await user.cli("uninstall")).toMatchObject(SUCCESS);
    expect(existsSync(join(user.data, "host"))).toBe(false);
  });

  test("import --keyring says that it is for Linux", async () => {
    const { status, stderr } = await windowsUser(windows).cli("import", "--keyring", "--dry-run");
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("only on Linux") });
  });
});

describe("an installer that Linux built", () => {
  const installer = join(windows.project, "setup.exe");
  beforeAll(async () => {
    const args = ["--vault", "notes", "--chromium", CHROMIUM_ID, "--node", windows.node, "--out", installer];
    const made = await run(process.execPath, [CLI, "make-installer", ...args], { cwd: windows.project });
    expect(made).toMatchObject({ ...SUCCESS, stdout: expect.stringContaining("for Windows on x64") });
  });

  test("has no broken signature left in it", () => {
    const signatureSize = (bytes) => bytes.readUInt32LE(bytes.readUInt32LE(0x3c) + 172);
    expect(signatureSize(readFileSync(windows.node))).toBeGreaterThan(0);
    expect(signatureSize(readFileSync(installer))).toBe(0);
  });

  test("installs a host that needs neither Node nor the installer, and can export and purge without the host", async () => {
    const user = windowsUser(windows, { name: "Zoë 山田 %a%", vault: "notes" });
    const download = join(user.home, "Downloads/setup (1).exe");
    cpSync(installer, download);
    expect(await user.run(download)).toMatchObject({
      ...SUCCESS,
      stdout: expect.stringContaining("notes is installed"),
    });
    rmSync(download);
    expect((await windows.reg("query", CHROME_KEY)).stdout).toContain(
      "%a%\\AppData\\Local\\webext-logins\\host\\chromium",
    );

    const host = user.host({ NODE_OPTIONS: "--require C:\\nonexistent" });
    await host.push(null, [login("a")]);
    // Another extension's installer differs from the copy that this host is running from.
    const other = join(user.home, "other.exe");
    cpSync(installer, other);
    appendFileSync(other, "another");
    expect(await user.run(other, "install")).toMatchObject(SUCCESS);
    expect(await user.run(installer, "doctor")).toMatchObject({
      ...SUCCESS,
      stdout: expect.stringMatching(/\b1 login/),
    });
    await host.close();

    expect(await user.run(installer, "uninstall")).toMatchObject({
      stdout: expect.stringContaining("Removed the host"),
    });
    expect((await user.run(installer, "export", "-")).stdout).toContain("password-a");
    expect(await user.run(installer, "uninstall", "--purge")).toMatchObject(SUCCESS);
    expect(existsSync(user.data)).toBe(false);
  });

  test("in a console of its own, says what it did and waits for Enter", async () => {
    const terminal = spawn("script", ["-qec", `wine '${installer}'`, "/dev/null"], { env: windows.env });
    onTestFinished(() => terminal.kill());
    let shown = "";
    terminal.stdout.on("data", (text) => (shown += text));
    await until(() => /Press.*Enter/.test(shown));
    expect(shown).toMatch(/notes.*is.*installed/);
    expect(terminal.exitCode).toBeNull();
    terminal.stdin.write("\r");
    expect(await once(terminal, "exit")).toEqual([0, null]);
  });
});
