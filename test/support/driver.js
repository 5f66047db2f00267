import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { browserEnvironment } from "../../src/testing/browser-home.js";
import { registerHost } from "../../src/testing/register-host.js";
import { ChromiumRun } from "./chromium.js";
import { contentRealm } from "./content-script.js";
import { buildTestExtension } from "./extension.js";
import { FirefoxRun } from "./firefox.js";
import { killTree } from "./process-tree.js";
import { Realm } from "./realm.js";

const RUNS = { chromium: ChromiumRun, firefox: FirefoxRun };

/** Chromium or Firefox with one extension on one profile, through any number of restarts. */
class Driver {
  #scratch;
  #settings;
  #run;
  #registered;
  #scriptingPage;
  #tabs = new Set();

  /** The background, which is woken for each use. */
  background = new Realm((expression) => this.#running.runInBackground(expression));

  constructor(scratch, settings) {
    this.#scratch = scratch;
    this.#settings = settings;
    this.name = settings.browser;
    this.profile = settings.profile ?? join(scratch, "profile");
    this.env = browserEnvironment(join(scratch, "home"), { ...settings.keyring?.env, ...settings.env });
  }

  get #running() {
    if (!this.#run) throw new Error("The browser is closed.");
    return this.#run;
  }

  /** The background's API. */
  get logins() {
    return this.background.logins;
  }

  /** Playwright's BrowserContext, or puppeteer's Browser. */
  get native() {
    return this.#running.native;
  }

  url(path) {
    return this.#running.root + path;
  }

  /** Starts the closed browser on its profile. `changes` replaces settings of `launch`, such as `extension`. */
  async start(changes = {}) {
    if (this.#run) throw new Error("The browser is running already.");
    const { extension = {}, headless = true, args, prefs } = Object.assign(this.#settings, changes);
    const folder = typeof extension === "string" ? resolve(extension) : await buildTestExtension(this.name, extension);
    const isNewBuild = folder !== this.extensionPath;
    this.extensionPath = folder;
    this.extensionId = RUNS[this.name].extensionId(folder);
    await mkdir(this.profile, { recursive: true });
    const { keyring, vault = extension.options?.keyring?.vault, host = [] } = this.#settings;
    if (keyring && vault && host && this.#registered !== vault) await this.installHost(vault, host);
    this.#run = new RUNS[this.name]();
    await this.#run.start({
      extension: folder,
      profile: this.profile,
      env: this.env,
      headless,
      args,
      prefs,
      isNewBuild,
    });
  }

  /** Runs `webext-logins install` for this browser and extension. */
  async installHost(vault, args = []) {
    const caller = RUNS[this.name].hostArguments(this.extensionId, this.profile);
    await registerHost(this.env, ["--vault", vault, ...caller, ...args]);
    this.#registered = vault;
  }

  /** Opens a page of the extension. The realm's `page` is Playwright's or puppeteer's. */
  async openPage(path = "page.html") {
    const page = await this.openTab(this.url(path));
    return Object.assign(new Realm((expression) => page.evaluate(expression)), { page, close: () => page.close() });
  }

  /** Opens a web page, and gives a test extension's content script there. `frame(url)` gives the one in a frame. */
  async openContent(url) {
    const scriptingPage = await (this.#scriptingPage ??= this.#running.openTab(this.url("blank.html")));
    const tabUrl = `${url}#${crypto.randomUUID()}`;
    const page = await this.openTab(tabUrl);
    const frame = (frameUrl) => contentRealm(scriptingPage, tabUrl, frameUrl);
    return Object.assign(await frame(), { page, frame, close: () => page.close() });
  }

  /** Opens any URL, and gives Playwright's or puppeteer's page. */
  async openTab(url) {
    const page = await this.#running.openTab(url);
    this.#tabs.add(page);
    return page;
  }

  async closeTabs() {
    for (const page of this.#tabs) if (!page.isClosed()) await page.close();
    this.#tabs.clear();
  }

  /** Stops the background, busy or not. The next call or event starts it. */
  stopBackground() {
    return this.#running.stopBackground();
  }

  /** Asks the browser, and so does not wake it. */
  isBackgroundRunning() {
    return this.#running.isBackgroundRunning();
  }

  /** A random value that lasts as long as this run of the background. */
  backgroundRun() {
    return this.background.evaluate(() => (globalThis.thisRun ??= crypto.randomUUID()));
  }

  /** Stops the background and starts it again, and throws if its globals survived. */
  async restartBackground() {
    const before = await this.backgroundRun();
    await this.stopBackground();
    if ((await this.backgroundRun()) === before) throw new Error("The background did not restart.");
  }

  /** Firefox only: calls `fn` with the browser's own privileges. */
  privileged(fn, ...args) {
    return this.#running.privileged(fn, ...args);
  }

  /** Exits cleanly, and keeps the profile. */
  async close() {
    const run = this.#run;
    this.#run = this.#scriptingPage = undefined;
    this.#tabs.clear();
    await run?.close();
  }

  /** SIGKILLs the browser and all its processes, hosts too, and keeps the profile. */
  async kill() {
    await killTree(this.#running.pid);
    // The automation library may not have noticed yet, and then fails to say goodbye.
    await this.close().catch(() => {});
  }

  async restart(changes) {
    await this.close();
    await this.start(changes);
  }

  /** Ends the browser, and deletes its folders, apart from a profile that was given. */
  async dispose() {
    await (this.#run?.pid ? this.kill() : this.close());
    await rm(this.#scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/**
 * Starts a browser. Call `dispose()` when done with it.
 *
 * @param {object} settings
 * @param {"chromium" | "firefox"} settings.browser
 * @param {string | object} [settings.extension] A folder, or a spec for `buildTestExtension`.
 * @param {{ env: object }} [settings.keyring] A throwaway keyring. The host is registered in its home.
 * @param {string} [settings.vault] The vault to register. A spec's own is the default.
 * @param {string[] | false} [settings.host] More arguments for `install`, or false to register no host.
 * @param {object} [settings.prefs] Firefox's preferences.
 * @param {string[]} [settings.args] More flags for the browser.
 * @param {object} [settings.env] More variables for it.
 * @param {string} [settings.profile] A profile folder to use and keep.
 * @param {boolean} [settings.headless]
 */
export async function launch(settings) {
  const driver = new Driver(await mkdtemp(join(tmpdir(), "webext-logins-")), { ...settings });
  try {
    await driver.start();
    return driver;
  } catch (error) {
    await driver.dispose();
    throw error;
  }
}
