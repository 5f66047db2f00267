import { test as base } from "../../src/testing/playwright.js";
import { launch } from "./driver.js";
import { startSite } from "./site.js";

export { expect } from "../../src/testing/playwright.js";

/** Leaves a browser as a new one would be, but for the background's globals. */
async function wipe(driver) {
  await driver.closeTabs();
  await driver.background.evaluate(() => {
    const api = globalThis.logins ?? chrome.logins;
    for (const [name, listener] of globalThis.recorders ?? []) api[name].removeListener(listener);
    return api?.reset();
  });
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter */
export const test = base.extend({
  /** The project's browser: "chromium" or "firefox". */
  browserKind: ["chromium", { option: true, scope: "worker" }],

  /** What `shared` loads: a spec, or a folder in which "{browser}" stands for the browser's name. */
  sharedExtension: [{ options: { contentScripts: "same-origin" }, baseDomain: true }, { option: true }],

  /** The driver's `launch`, in the project's browser unless told otherwise. Its browsers end with the test. */
  // Depending on the keyring's starter makes the keyring outlive them.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  async launch({ browserKind, headless, _startKeyring }, use) {
    const launches = [];
    await use((settings) => {
      launches.push(launch({ browser: browserKind, headless, ...settings }));
      return launches.at(-1);
    });
    for (const { value: driver } of await Promise.allSettled(launches)) await driver?.dispose();
  },

  sharedSlot: [
    async ({}, use) => {
      const slot = {};
      await use(slot);
      await slot.driver?.dispose();
    },
    { scope: "worker" },
  ],

  /** A browser that the worker keeps while its tests ask for the same extension, with an empty vault and no tabs. */
  async shared({ browserKind, headless, sharedExtension, sharedSlot: slot }, use) {
    const key = JSON.stringify(sharedExtension);
    if (slot.key !== key) {
      await slot.driver?.dispose();
      slot.driver = slot.key = undefined;
      const extension =
        typeof sharedExtension === "string" ? sharedExtension.replace("{browser}", browserKind) : sharedExtension;
      slot.driver = await launch({ browser: browserKind, headless, extension });
      slot.key = key;
    } else {
      await wipe(slot.driver);
    }
    await use(slot.driver);
  },

  site: [
    async ({}, use) => {
      const site = await startSite();
      await use(site);
      await site.close();
    },
    { scope: "worker" },
  ],
});
