import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test as base, type BrowserContext, type Worker } from "@playwright/test";
import type { Logins } from "../logins/api.js";
import type { Secrets } from "../secrets/types.js";
import { browserEnvironment } from "./browser-home.js";
import { ExtensionBrowser } from "./extension-browser.js";
import { startKeyring, type TestKeyring } from "./keyring.js";
import { registerHost } from "./register-host.js";

export { expect } from "@playwright/test";
export { LoginsError } from "../logins/errors.js";
export type { TestKeyring };

/** Set these with `test.use`, or under `use` in the Playwright configuration. */
export interface LoginsTestOptions {
  /** The folder of the built extension. A relative path starts at the configuration file's folder. */
  extensionPath: string | undefined;
  /** The `keyring.vault` of `installLogins`. Starts the browser with `keyring`, and the host registered. Linux only. */
  keyringVault: string | undefined;
  /** The host's store. Default: `"sealed"`. */
  keyringStore: "sealed" | "items";
}

/** What a test may ask for, beside Playwright's own `context` and `page`. */
export interface LoginsFixtures {
  /** The id in `chrome-extension://` URLs. */
  extensionId: string;
  /** The whole API, events too, as a page of the extension has it. It outlives restarts. */
  logins: Logins;
  /** `connectSecrets()`, as a page of the extension has it. Its `update` takes turns with the extension's own. */
  secrets: Secrets;
  /** Gives the extension's service worker, and starts it if it is stopped. */
  getWorker(): Promise<Worker>;
  /** Stops the service worker, as Chromium does when it is idle. The next call or event starts it. */
  stopWorker(): Promise<void>;
  /** Stops the service worker, starts it again and gives it. */
  restartWorker(): Promise<Worker>;
  /** Closes the browser, and starts it on the same profile. Use the result in place of `context` and `page`. */
  restartBrowser(): Promise<BrowserContext>;
  /** A real gnome-keyring of this test's own. The browser reaches it only if `keyringVault` is set. */
  keyring: TestKeyring;
  /** The browser's user data folder, which is deleted after the test. */
  profilePath: string;
}

interface InnerFixtures {
  _scratch: string;
  _startKeyring(): Promise<TestKeyring>;
  _extensionBrowser: ExtensionBrowser;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter */
const withInner = base.extend<LoginsTestOptions & LoginsFixtures & InnerFixtures>({
  extensionPath: [undefined, { option: true }],
  keyringVault: [undefined, { option: true }],
  keyringStore: ["sealed", { option: true }],

  async _scratch({}, use) {
    const folder = await mkdtemp(join(tmpdir(), "webext-logins-"));
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  // A fixture cannot depend on another only sometimes, and most tests need no keyring.
  async _startKeyring({}, use) {
    let started: Promise<TestKeyring> | undefined;
    await use(() => {
      if (process.platform !== "linux") throw new Error("The throwaway keyring needs Linux.");
      started ??= startKeyring();
      return started;
    });
    const keyring = await started?.catch(() => undefined);
    await keyring?.close();
  },

  _extensionBrowser: [
    async (
      { extensionPath, keyringVault, keyringStore, profilePath, headless, launchOptions, _scratch, _startKeyring },
      use,
      { config },
    ) => {
      if (!extensionPath) throw new Error('Name the built extension\'s folder: test.use({ extensionPath: "dist" }).');
      const extension = resolve(dirname(config.configFile ?? "."), extensionPath);
      const keyring = keyringVault === undefined ? undefined : await _startKeyring();
      const env = browserEnvironment(join(_scratch, "home"), keyring?.env, launchOptions.env);
      const browser = new ExtensionBrowser({ ...launchOptions, extension, profile: profilePath, env, headless });
      if (keyringVault !== undefined) {
        const caller = ["--chromium", browser.extensionId, "--user-data-dir", profilePath];
        await registerHost(env, ["--vault", keyringVault, "--store", keyringStore, ...caller]);
      }
      try {
        await browser.start();
        await use(browser);
      } finally {
        await browser.close();
      }
    },
    // Its own time limit, so that a worker that never starts is named, and a slow start leaves the test its time.
    { timeout: 180_000 },
  ],

  profilePath: ({ _scratch }, use) => use(join(_scratch, "profile")),
  keyring: async ({ _startKeyring }, use) => use(await _startKeyring()),
  context: ({ _extensionBrowser }, use) => use(_extensionBrowser.context),
  extensionId: ({ _extensionBrowser }, use) => use(_extensionBrowser.extensionId),
  logins: ({ _extensionBrowser }, use) => use(_extensionBrowser.logins),
  secrets: ({ _extensionBrowser }, use) => use(_extensionBrowser.secrets),
  getWorker: ({ _extensionBrowser }, use) => use(() => _extensionBrowser.worker()),
  stopWorker: ({ _extensionBrowser }, use) => use(() => _extensionBrowser.stopWorker()),
  restartWorker: ({ stopWorker, getWorker }, use) => use(() => stopWorker().then(getWorker)),
  restartBrowser: ({ _extensionBrowser }, use) => use(() => _extensionBrowser.restart()),
});

/**
 * Playwright's `test`. Each test gets a Chromium of its own, with the extension loaded in a new profile.
 *
 * @throws in a test's set-up, if `extensionPath` is not set or the extension's service worker does not start.
 * @example
 * test.use({ extensionPath: "dist" });
 * test("the key outlives the worker", async ({ secrets, restartWorker }) => {
 *   await secrets.set("apiKey", "sk-1234");
 *   await restartWorker();
 *   expect(await secrets.get("apiKey")).toBe("sk-1234");
 * });
 */
export const test = withInner as unknown as ReturnType<typeof base.extend<LoginsTestOptions & LoginsFixtures>>;
