import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../../src/testing/find-browser.js";
import * as inFirefox from "./firefox-background.js";
import { OFFLINE_PREFS } from "./firefox-prefs.js";
import { callExpression, readOutcome } from "./realm.js";
import { waitFor } from "./wait.js";

const PREFS = {
  ...OFFLINE_PREFS,
  // An unsigned extension is temporary, and is uninstalled at exit.
  "extensions.webextensions.keepStorageOnUninstall": true,
  "extensions.webextensions.keepUuidOnUninstall": true,
  // Only a test stops the background, as in Chromium under Playwright. This is the longest that Firefox accepts.
  "extensions.background.idle.timeout": 300_000,
  "toolkit.startup.max_resumed_crashes": -1,
  "dom.ipc.processPrelaunch.enabled": false,
};

function uuidFor(extensionId) {
  const hex = createHash("md5").update(extensionId).digest("hex");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** One run of stock Firefox, over WebDriver BiDi. */
export class FirefoxRun {
  #id;
  #chromeContext;

  static extensionId(extension) {
    const id = JSON.parse(readFileSync(join(extension, "manifest.json"), "utf8")).browser_specific_settings?.gecko?.id;
    if (!id) throw new Error(`The manifest in ${extension} needs a browser_specific_settings.gecko.id.`);
    return id;
  }

  static hostArguments(extensionId) {
    return ["--firefox", extensionId];
  }

  async start({ extension, profile, env, headless, args = [], prefs }) {
    this.#id = FirefoxRun.extensionId(extension);
    const uuid = uuidFor(this.#id);
    this.root = `moz-extension://${uuid}/`;
    // The last run's preferences would outlive it here.
    await rm(join(profile, "user.js"), { force: true });
    this.native = await puppeteer.launch({
      browser: "firefox",
      executablePath: findBrowser("firefox"),
      userDataDir: profile,
      env,
      headless,
      args: ["--remote-allow-system-access", ...args],
      timeout: 120_000,
      extraPrefsFirefox: { ...PREFS, "extensions.webextensions.uuids": `{"${this.#id}":"${uuid}"}`, ...prefs },
    });
    this.pid = this.native.process().pid;
    const { contexts } = await this.#send("browsingContext.getTree", { "moz:scope": "chrome", maxDepth: 0 });
    this.#chromeContext = contexts[0].context;
    if (prefs?.["browser.privatebrowsing.autostart"]) await this.privileged(inFirefox.allowInPrivateWindows, this.#id);
    await this.native.installExtension(extension);
    await waitFor(
      "the background",
      async () => (await this.privileged(inFirefox.backgroundState, this.#id)) === "running",
    );
  }

  /** Calls `fn` in the browser's own window, where `Services` and `ChromeUtils` are. */
  async privileged(fn, ...args) {
    const request = {
      expression: callExpression(fn, args),
      target: { context: this.#chromeContext },
      awaitPromise: true,
    };
    const outcome = await this.#send("script.evaluate", request);
    if (outcome.type === "exception") throw new Error(outcome.exceptionDetails.text);
    return readOutcome(outcome.result.value);
  }

  async openTab(url) {
    const page = await this.native.newPage();
    if (!url.startsWith(this.root)) return page.goto(url, { timeout: 90_000 }).then(() => page);
    // Firefox reports no navigation to an extension's page, so `goto` would never settle.
    page.goto(url).catch(() => {});
    const isLoaded = () => location.protocol === "moz-extension:" && document.readyState === "complete";
    await waitFor(url, () => page.evaluate(isLoaded));
    return page;
  }

  runInBackground(expression) {
    return this.privileged(inFirefox.evaluateInBackground, this.#id, String(inFirefox.frameScript), expression);
  }

  stopBackground() {
    return this.privileged(inFirefox.terminateBackground, this.#id);
  }

  async isBackgroundRunning() {
    return (await this.privileged(inFirefox.backgroundState, this.#id)) !== "stopped";
  }

  async close() {
    await this.native?.close();
  }

  async #send(method, params) {
    return (await this.native.connection.send(method, params)).result;
  }
}
