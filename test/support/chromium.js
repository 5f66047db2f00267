import { rm } from "node:fs/promises";
import { join } from "node:path";
import { chromiumExtensionId } from "../../src/testing/chromium.js";
import { ExtensionBrowser } from "../../src/testing/extension-browser.js";

const LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";

/** One run of Chromium, through the class behind the public fixtures. */
export class ChromiumRun {
  #browser;

  static extensionId = chromiumExtensionId;

  static hostArguments(extensionId, profile) {
    return ["--chromium", extensionId, "--user-data-dir", profile];
  }

  async start({ extension, profile, env, headless, args = [], isNewBuild }) {
    // Chromium would go on running the script that it cached from the earlier build.
    for (const folder of isNewBuild ? ["Database", "ScriptCache"] : []) {
      await rm(join(profile, "Default/Service Worker", folder), { recursive: true, force: true });
    }
    this.#browser = new ExtensionBrowser({ extension, profile, env, headless, args: [LOOPBACK_ONLY, ...args] });
    this.native = await this.#browser.start();
    this.root = `chrome-extension://${this.#browser.extensionId}/`;
    const session = await this.native.browser().newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    this.pid = processInfo.find(({ type }) => type === "browser").id;
  }

  async openTab(url) {
    const page = await this.native.newPage();
    await page.goto(url);
    return page;
  }

  async runInBackground(expression) {
    return (await this.#browser.worker()).evaluate(expression);
  }

  stopBackground() {
    return this.#browser.stopWorker();
  }

  isBackgroundRunning() {
    return this.#browser.isWorkerRunning();
  }

  async close() {
    await this.#browser?.close();
  }
}
