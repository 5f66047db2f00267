import { describe, expect, test } from "vitest";
import { isLater } from "../../src/setup/release.js";
import { launcherText } from "../../src/setup/launcher.js";
import { planManifests } from "../../src/setup/plan.js";
import { queryShows, REG_ARGUMENTS } from "../../src/setup/registry.js";

const ID = "a".repeat(32);
const FILE = "org.webextlogins.host.json";
const REGISTRATIONS = [{ vault: "notes", chromium: [ID], firefox: ["notes@example.org"] }];
const EVERYWHERE = { defaultChromium: true, userDataDirs: [] };
const NAMED = ["Chrome", "Chromium", "Edge", "Brave", "Vivaldi", "Firefox", "LibreWolf"];

const LINUX = { platform: "linux", home: "/home/ada", configHome: "/config", dataFolder: "/data/webext-logins" };
const SUPPORT = "/Users/ada/Library/Application Support";
const MAC = { platform: "darwin", home: "/Users/ada", configHome: "/unused", dataFolder: `${SUPPORT}/webext-logins` };
const WINDOWS = {
  platform: "win32",
  home: "C:\\Users\\Zoë & Co",
  dataFolder: "C:\\Users\\Zoë & Co\\100%\\webext-logins",
};

const plan = (system, exists = () => true, scope = EVERYWHERE) => planManifests(system, scope, REGISTRATIONS, exists);
const placeOf = ({ write }, browser) => write.find(({ browsers }) => browsers.includes(browser));
const perBrowser = (made, key) => Object.fromEntries(NAMED.map((browser) => [browser, placeOf(made, browser)[key]]));

describe("on Linux", () => {
  test("each browser gets a manifest where it looks", () => {
    expect(perBrowser(plan(LINUX), "manifest")).toEqual({
      Chrome: `/config/google-chrome/NativeMessagingHosts/${FILE}`,
      Chromium: `/config/chromium/NativeMessagingHosts/${FILE}`,
      Edge: `/config/microsoft-edge/NativeMessagingHosts/${FILE}`,
      Brave: `/config/BraveSoftware/Brave-Browser/NativeMessagingHosts/${FILE}`,
      Vivaldi: `/config/vivaldi/NativeMessagingHosts/${FILE}`,
      Firefox: `/home/ada/.mozilla/native-messaging-hosts/${FILE}`,
      LibreWolf: `/home/ada/.librewolf/native-messaging-hosts/${FILE}`,
    });
  });

  test("only Chrome, Chromium and Firefox are registered before they have a folder", () => {
    expect(plan(LINUX, () => false).write.flatMap(({ browsers }) => browsers)).toEqual([
      "Chrome",
      "Chromium",
      "Firefox",
    ]);
  });

  test("a manifest holds only its own family's keys", () => {
    const common = {
      name: "org.webextlogins.host",
      description: expect.any(String),
      path: "/data/webext-logins/host/launch",
      type: "stdio",
    };
    const { Edge, LibreWolf } = perBrowser(plan(LINUX), "content");
    expect(Edge).toEqual({ ...common, allowed_origins: [`chrome-extension://${ID}/`] });
    expect(LibreWolf).toEqual({ ...common, allowed_extensions: ["notes@example.org"] });
  });
});

describe("on macOS", () => {
  test("each browser gets a manifest where it looks, and Brave's is Chrome's", () => {
    const under = (folder) => `${SUPPORT}/${folder}/NativeMessagingHosts/${FILE}`;
    expect(perBrowser(plan(MAC), "manifest")).toEqual({
      Chrome: under("Google/Chrome"),
      Chromium: under("Chromium"),
      Edge: under("Microsoft Edge"),
      Brave: under("Google/Chrome"),
      Vivaldi: under("Vivaldi"),
      Firefox: under("Mozilla"),
      LibreWolf: under("librewolf"),
    });
  });

  test("Brave is registered on a machine that has never had Chrome", () => {
    const onlyBrave = plan(MAC, (folder) => folder.includes("BraveSoftware"));
    expect(placeOf(onlyBrave, "Brave").manifest).toContain("/Google/Chrome/");
  });
});

describe("on Windows", () => {
  const key = (vendor) => `HKCU\\Software\\${vendor}\\NativeMessagingHosts\\org.webextlogins.host`;

  test("each browser gets a key of the current user, whatever folders exist", () => {
    const made = plan(WINDOWS, () => false, { defaultChromium: false, userDataDirs: ["D:\\profile"] });
    expect(perBrowser(made, "registryKey")).toEqual({
      Chrome: key("Google\\Chrome"),
      Chromium: key("Chromium"),
      Edge: key("Microsoft\\Edge"),
      Brave: key("Google\\Chrome"),
      Vivaldi: key("Google\\Chrome"),
      Firefox: key("Mozilla"),
      LibreWolf: key("LibreWolf"),
    });
  });

  test("the keys name one manifest for each family, and those a batch file", () => {
    const { write } = plan(WINDOWS);
    const host = `${WINDOWS.dataFolder}\\host`;
    expect(new Set(write.map(({ manifest }) => manifest))).toEqual(
      new Set([`${host}\\chromium\\${FILE}`, `${host}\\firefox\\${FILE}`]),
    );
    expect(new Set(write.map(({ content }) => content.path))).toEqual(new Set([`${host}\\launch.bat`]));
  });

  test("with no extension left, every key is to be removed", () => {
    const { write, clear } = planManifests(WINDOWS, EVERYWHERE, [], () => false);
    expect(write).toEqual([]);
    expect(clear.map(({ registryKey }) => registryKey)).toEqual(
      ["Google\\Chrome", "Chromium", "Microsoft\\Edge", "Mozilla", "LibreWolf"].map(key),
    );
  });

  test("reg.exe sets and removes a key's default value without asking", () => {
    expect(REG_ARGUMENTS.set("KEY", "C:\\a b")).toEqual(["add", "KEY", "/ve", "/t", "REG_SZ", "/d", "C:\\a b", "/f"]);
    expect(REG_ARGUMENTS.remove("KEY")).toEqual(["delete", "KEY", "/f"]);
  });

  test("a key's value is recognised in any language and code page", () => {
    const output =
      "\r\nHKEY_CURRENT_USER\\Software\\Mozilla\r\n    (Standard)    REG_SZ    C:\\Zo\ufffd\\a.json\r\n\r\n";
    expect(queryShows(output, "C:\\Zoë\\a.json")).toBe(true);
    expect(queryShows(output, "C:\\Zoë\\b.json")).toBe(false);
  });

  test.each([
    ["C:\\Program Files (x86)\\nodejs\\node.exe", "C:\\Program Files (x86)\\nodejs\\node.exe"],
    ["C:\\Users\\Zoë & Co\\100%\\nvm\\node.exe", "%HOST_FOLDER%..\\..\\nvm\\node.exe"],
  ])("the batch file names %s in plain ASCII", (node, written) => {
    const text = launcherText(WINDOWS, node);
    expect(text).toMatch(/^@echo off\r\n[ -~\r\n]*$/);
    expect(text).toContain(`\r\nset "HOST_NODE=${written}"\r\n`);
  });

  test("the batch file reads any other path as UTF-8, and doubles its %", () => {
    const text = launcherText(WINDOWS, "D:\\山田 100%\\node.exe");
    expect(text).toContain('65001 >nul <nul\r\nset "HOST_NODE=D:\\山田 100%%\\node.exe"\r\n');
  });
});

test.each([
  ["0.10.0", "0.9.0", true],
  ["0.9.0", "0.10.0", false],
  ["1.0.0", "1.0.0", false],
  ["1.0.0-beta.1", "1.0.0", false],
])("release %s is later than %s: %s", (version, than, later) => {
  expect(isLater(version, than)).toBe(later);
});
