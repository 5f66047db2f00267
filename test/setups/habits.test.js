// What extensions do as a matter of course, with the packed package in both browsers.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { removeFolder } from "../package/packed.js";
import { newProject, writeFiles } from "../package/project.js";
import { launch } from "../support/driver.js";
import { buildExtension, MANIFESTS } from "./support/extension.js";

const SHARED_MODULE = `
  import { connectLogins } from "webext-logins";
  export const early = connectLogins();
  export const earlyCount = early.count();`;

/** It keeps whatever arrives, and drops the ports that it does not know. */
const STRICT_LISTENER = `
  globalThis.seen = [];
  chrome.runtime.onConnect.addListener((port) => {
    seen.push(port.name);
    port.onMessage.addListener((message) => seen.push(message));
    if (port.name !== "own") port.disconnect();
  });`;

const BACKGROUND = `
  import { installLogins } from "webext-logins/background";
  import { early, earlyCount } from "./shared.js";
  Object.assign(globalThis, { early, earlyCount, logins: installLogins() });
  ${STRICT_LISTENER}`;

const PAGE = 'import { connectLogins } from "webext-logins"; connectLogins();';

const ALICE = { origin: "https://example.com", httpRealm: "Staff", username: "alice", password: "secret" };

let project;
beforeAll(async () => {
  project = await newProject();
  await writeFiles(project, { "shared.js": SHARED_MODULE });
});
afterAll(() => removeFolder(project));

describe.each(["chromium", "firefox"])("in %s", (browser) => {
  async function start(background) {
    const extension = await buildExtension(project, { manifest: MANIFESTS[browser], background, page: PAGE });
    return launch({ browser, extension });
  }

  describe("with installLogins", () => {
    let driver, page;
    beforeAll(async () => {
      driver = await start(BACKGROUND);
      page = await driver.openPage();
    });
    afterAll(() => driver?.dispose());

    async function storeOnlyAlice() {
      await page.logins.removeAll();
      return page.logins.create(ALICE);
    }

    test("a module of the background that calls connectLogins at its top level is served", async () => {
      await storeOnlyAlice();
      await driver.restartBackground();
      const counts = await driver.background.evaluate(() =>
        Promise.all([globalThis.earlyCount, globalThis.early.count()]),
      );
      expect(counts).toEqual([1, 1]);
    });

    test("the extension's own onConnect listener gets its ports, and neither sees nor drops ours", async () => {
      await driver.restartBackground();
      await storeOnlyAlice();
      await page.evaluate(() => chrome.runtime.connect({ name: "own" }).postMessage("hello"));
      const seen = () => driver.background.evaluate(() => globalThis.seen);
      await expect.poll(seen, { timeout: 60_000 }).toEqual(["own", "hello"]);
    });

    test("a callback gets the result, or else finds the error in runtime.lastError", async () => {
      await storeOnlyAlice();
      for (const realm of [driver.background, page]) {
        const outcomes = await realm.evaluate(async () => {
          const call = (method, argument) =>
            new Promise((resolve) => {
              chrome.logins[method](argument, (result) => resolve([result, chrome.runtime.lastError?.code]));
            });
          return [await call("count", {}), await call("touch", "no such id"), await call("count", {})];
        });
        expect(outcomes).toEqual([
          [1, null],
          [null, "notFound"],
          [1, null],
        ]);
      }
    });

    test("an undefined filter still matches everything, with a warning in the caller's console", async () => {
      await storeOnlyAlice();
      for (const realm of [driver.background, page]) {
        const outcome = await realm.evaluate(async () => {
          const warnings = [];
          console.warn = (text) => warnings.push(text);
          await chrome.logins.search({ httpRealm: "Staff" });
          return { found: (await chrome.logins.search({ httpRealm: undefined })).length, warnings };
        });
        expect(outcome).toEqual({ found: 1, warnings: [expect.stringContaining("httpRealm is undefined")] });
      }
    });

    test("store with an id renames a login, and remove takes the login itself", async () => {
      const login = await storeOnlyAlice();
      const renamed = await page.logins.store({ ...login, username: "bob" });
      expect(await page.logins.search()).toMatchObject([{ id: login.id, username: "bob" }]);
      await page.logins.remove(renamed);
      expect(await page.logins.count()).toBe(0);
    });
  });

  test("a listener that was added before installLogins and drops our port is named", async () => {
    const driver = await start(`
      import { installLogins } from "webext-logins/background";
      globalThis.warnings = [];
      console.warn = (text) => warnings.push(text);
      ${STRICT_LISTENER}
      installLogins();`);
    onTestFinished(() => driver.dispose());
    const { logins } = await driver.openPage();
    await expect(logins.count()).rejects.toMatchObject({
      code: "unsupported",
      message: expect.stringMatching(/onConnect/),
    });
    // Firefox does not tell whether an event has listeners.
    const warnings = browser === "chromium" ? [expect.stringContaining("before adding an onConnect listener")] : [];
    expect(await driver.background.evaluate(() => globalThis.warnings)).toEqual(warnings);
  });

  test.each([
    ["drops our port", STRICT_LISTENER, /onConnect listener .* installLogins\(\)/],
    ["keeps our port open", "chrome.runtime.onConnect.addListener(() => {});", /Call installLogins\(\)/],
  ])("with no installLogins and a listener that %s, a call names the cause", async (_, background, message) => {
    const driver = await start(background);
    onTestFinished(() => driver.dispose());
    const { logins } = await driver.openPage();
    await expect(logins.count()).rejects.toMatchObject({
      code: "unsupported",
      message: expect.stringMatching(message),
    });
  });
});
