/* global logins, secrets */
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { browserEnvironment } from "../../src/testing/browser-home.js";
import { findBrowser } from "../../src/testing/find-browser.js";
import { login, passphrase } from "../roaming/device.js";
import { extension, readPasswords } from "../roaming/extension.js";
import { buildTestExtension } from "../support/extension.js";
import { expect, test } from "../support/fixtures.js";

let scratch;
let context;

test.beforeEach(async () => {
  scratch = await mkdtemp(join(tmpdir(), "webext-logins-"));
});

test.afterEach(async () => {
  await context?.close();
  await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
});

const serverFile = () => join(scratch, "server");
const readServer = () => readFile(serverFile(), "latin1").catch(() => "");

/**
 * Closes the last profile and opens one, and gives its worker. Chromium's local sync server is a file that a browser
 * reads when it starts, so profiles take turns. The driver is of no use here, since it turns sync off.
 */
async function open(profile, { isOnline = true } = {}) {
  await context?.close();
  const folder = await buildTestExtension("chromium", extension);
  const sync = [
    "--enable-local-sync-backend",
    `--local-sync-backend-dir=${serverFile()}`,
    "--sync-deferred-startup-timeout-seconds=0",
  ];
  context = await chromium.launchPersistentContext(join(scratch, profile), {
    executablePath: findBrowser("chromium", chromium.executablePath()),
    env: browserEnvironment(join(scratch, "home"), {}),
    ignoreDefaultArgs: isOnline ? ["--disable-sync"] : [],
    args: [
      "--host-resolver-rules=MAP * ~NOTFOUND",
      `--disable-extensions-except=${folder}`,
      `--load-extension=${folder}`,
      ...(isOnline ? sync : []),
    ],
  });
  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent("serviceworker"));
  await expect.poll(() => worker.evaluate(() => !!globalThis.secrets)).toBe(true);
  return worker;
}

const keysOf = (worker) => worker.evaluate(async () => Object.keys(await chrome.storage.sync.get(null)));

async function upload(worker) {
  await worker.evaluate(() => logins.sync());
  await expect(async () => {
    const [server, keys] = await Promise.all([readServer(), keysOf(worker)]);
    expect(keys.filter((key) => !server.includes(key))).toEqual([]);
  }).toPass({ timeout: 90_000, intervals: [250] });
}

async function begin(worker, rows) {
  await worker.evaluate((rows) => logins.import(rows), rows);
  await worker.evaluate((passphrase) => logins.startRoaming({ passphrase }), passphrase);
}

test("two Chromium profiles that start apart meet through Chromium's own sync, and lose nothing", async () => {
  const desktop = await open("desktop");
  await desktop.evaluate(() => Promise.all([secrets.set("key", "sk-roams"), secrets.set("session", "stays")]));
  await begin(desktop, [login("both", "from-desktop"), login("doomed")]);
  await upload(desktop);

  const offline = await open("laptop", { isOnline: false });
  await begin(offline, [login("both", "from-laptop"), login("laptop")]);
  const offlineKeys = await keysOf(offline);
  expect(offlineKeys).not.toEqual([]);

  const laptop = await open("laptop");
  const expected = {
    key: ['"sk-roams"'],
    "both-user": ["from-laptop", "from-desktop"],
    "laptop-user": ["laptop-password"],
  };
  await expect.poll(() => laptop.evaluate(readPasswords)).toEqual({ ...expected, "doomed-user": ["doomed-password"] });
  await laptop.evaluate(async () => logins.remove(await logins.search({ username: "doomed-user" })));
  await upload(laptop);

  const again = await open("desktop");
  await expect.poll(() => again.evaluate(readPasswords)).toEqual({ ...expected, session: ['"stays"'] });
  expect(await again.evaluate(async () => (await logins.getStatus()).roaming)).toMatchObject({ state: "on" });

  const server = await readServer();
  // Chromium deleted these when the laptop joined, so its login came from its vault.
  expect(offlineKeys.filter((key) => server.includes(key))).toEqual([]);
  expect(server).not.toMatch(/sk-roams|from-desktop|both-user|both\.example/);
});
