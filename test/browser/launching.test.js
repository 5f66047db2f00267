import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { browserEnvironment } from "../../src/testing/browser-home.js";
import { chromiumExtensionId, launchChromium } from "../../src/testing/chromium.js";
import { findBrowser } from "../../src/testing/find-browser.js";

let folder;

function program(name) {
  writeFileSync(join(folder, name), "", { mode: 0o755 });
  return join(folder, name);
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "find-browser-"));
  vi.stubEnv("PATH", folder).stubEnv("CHROMIUM_BIN", undefined).stubEnv("FIREFOX_BIN", undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

test("a browser is found on PATH, past a folder of its name", () => {
  mkdirSync(join(folder, "chromium"));
  const browser = program("chromium-browser");
  expect(findBrowser("chromium")).toBe(browser);
});

test("the variable wins, as a path or a command, and a wrong one is not passed over", () => {
  program("firefox");
  const nightly = program("nightly");
  for (const value of [nightly, "nightly"]) {
    vi.stubEnv("FIREFOX_BIN", value);
    expect(findBrowser("firefox")).toBe(nightly);
  }
  vi.stubEnv("FIREFOX_BIN", "missing");
  expect(() => findBrowser("firefox")).toThrow('FIREFOX_BIN is "missing"');
});

test("a missing browser or extension is named", () => {
  expect(() => findBrowser("chromium")).toThrow("CHROMIUM_BIN");
  expect(() => chromiumExtensionId(folder)).toThrow(`no manifest.json in ${folder}`);
});

test("a build with no service worker is named before any browser starts", async () => {
  writeFileSync(join(folder, "manifest.json"), '{ "background": { "scripts": ["background.js"] } }');
  await expect(launchChromium({ extension: folder })).rejects.toThrow("no background.service_worker");
});

test("a browser's environment leads to none of the user's folders or their bus", () => {
  const users = { XDG_DATA_HOME: "/user", DBUS_SESSION_BUS_ADDRESS: "unix:path=/user", WEBEXT_LOGINS_HOME: "/user" };
  const env = browserEnvironment(folder, {}, { ...users, HOME: "/user", XDG_RUNTIME_DIR: "/user", LANG: "de" });
  expect(Object.keys(env).filter((name) => /^(unix:path=)?\/user$/.test(env[name]))).toEqual([]);
  expect(env).toMatchObject({ HOME: folder, LANG: "de", DBUS_SESSION_BUS_ADDRESS: expect.stringContaining(folder) });
});
