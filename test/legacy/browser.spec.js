/* global legacy, perform, logins */
import { casesFor, runCase } from "../cases/runner.js";
import { expect, test } from "../support/fixtures.js";

const CODE = `
  import * as legacy from "webext-logins/legacy";
  import { perform } from "./test/legacy/perform.js";
  Object.assign(globalThis, { legacy, perform });`;
const OWN = { username: "alice", password: "pw-1", realm: "api" };
const CASES = ["loginManager", "passwords", "experiment"].flatMap(casesFor);

const withHosts = (hosts) => ({
  options: { addonId: "demo@example.test" },
  background: CODE,
  page: CODE,
  manifest: { host_permissions: hosts, content_scripts: undefined },
});
const call = (realm, ...args) => realm.evaluate((...args) => perform(...args), ...args);
const needsHosts = ({ context }) => !!context?.hostPermissions?.length;

function testCases(cases) {
  for (const surface of new Set(cases.map(({ surface }) => surface))) {
    test(`the ${surface} cases pass in the background and in a page`, async ({ shared }) => {
      for (const [place, realm] of Object.entries({ background: shared.background, page: await shared.openPage() })) {
        for (const testCase of cases.filter((other) => other.surface === surface)) {
          await test.step(`${testCase.id} in the ${place}`, async () => {
            await shared.logins.reset();
            await runCase(testCase, {
              logins: shared.logins,
              perform: (op, args) => call(realm, surface, op, args),
              isSame: (found, login) =>
                (found.url ?? found.origin) === login.origin &&
                (found.realm ?? found.httpRealm ?? null) === login.httpRealm,
              events: () => realm.evaluate(() => globalThis.observed),
            });
          });
        }
      }
    });
  }
}

/** The origins, of logins stored for each of these, that `experiment` reaches. */
async function reachable(driver, origins) {
  await driver.logins.import(origins.map((origin) => ({ origin, httpRealm: "", username: "", password: "pw" })));
  return (await call(driver.background, "experiment", "search", [{}])).map(({ origin }) => origin).sort();
}

test.describe("with access to all hosts", () => {
  test.use({ sharedExtension: withHosts(["<all_urls>"]) });
  testCases(CASES.filter(needsHosts));

  test("experiment still cannot reach other add-ons' and the browser's origins", async ({ shared }) => {
    const own = shared.url("").slice(0, -1);
    const others = [
      "addon:other",
      "chrome://Other",
      "moz-extension://other",
      "chrome-extension://other",
      "imap://a.test",
    ];
    expect(await reachable(shared, [own, "https://a.test:8443", ...others])).toEqual(
      [own, "https://a.test:8443"].sort(),
    );
  });
});

// No case uses these hosts, so for the cases this is an extension without host permissions.
test.describe("with access to a few hosts", () => {
  test.use({ sharedExtension: withHosts(["https://*.a.test/*", "http://b.test/*"]) });
  testCases(CASES.filter((testCase) => !needsHosts(testCase)));

  test("experiment reaches the origins that the host permissions match", async ({ shared }) => {
    const inside = ["http://b.test", "http://b.test:8080", "https://a.test", "https://www.a.test"];
    const outside = [
      "http://a.test",
      "https://b.test",
      "http://www.b.test",
      "https://aa.test",
      "file://",
      "http://[::1]",
    ];
    expect(await reachable(shared, [...outside, ...inside])).toEqual(inside);
  });

  test("a page finds the add-on's own credentials under self.uri, though it was not told the id", async ({
    shared,
  }) => {
    const page = await shared.openPage();
    const url = await page.evaluate(() => legacy.sdkRequire("sdk/self").uri);
    await call(shared.background, "passwords", "store", [OWN]);
    await call(page, "passwords", "store", [{ ...OWN, url, username: "bob" }]);
    const own = { url: "addon:demo@example.test" };
    expect(await call(page, "passwords", "search", [{ url }])).toMatchObject([own, own]);
  });

  test("a page's mirror follows the background through a restart, a lock and an unlock", async ({ shared }) => {
    const page = await shared.openPage();
    await page.evaluate(async () => void (globalThis.manager = (await legacy.loadXpcom()).Services.logins));
    const mirror = () =>
      page.evaluate(() => [globalThis.manager.isLoggedIn, globalThis.manager.getAllLogins().map((l) => l.password)]);

    const { id } = await shared.logins.create({ httpRealm: "api", username: "alice", password: "first" });
    await expect.poll(mirror).toEqual([true, ["first"]]);
    await shared.restartBackground();
    await shared.logins.update(id, { password: "second" });
    await expect.poll(mirror).toEqual([true, ["second"]]);

    await shared.logins.protect({ mode: "password", password: "primary" });
    await shared.restartBackground();
    await shared.logins.lock();
    await expect.poll(mirror).toEqual([false, []]);
    await shared.logins.unlock({ password: "primary" });
    await expect.poll(mirror).toEqual([true, ["second"]]);
  });

  test("a page's unawaited writes on all three APIs take effect in order", async ({ shared }) => {
    const page = await shared.openPage();
    const stored = await page.evaluate(async (own) => {
      const manager = (await legacy.loadXpcom()).Services.logins;
      const login = { hostname: "http://b.test", httpRealm: "api", username: "alice", password: "pw-1" };
      manager.addLogin(login);
      manager.modifyLogin(login, { password: "pw-2" });
      legacy.passwords.remove({ ...own, url: "http://b.test", password: "pw-2" });
      legacy.passwords.store({ ...own, url: "http://b.test", password: "pw-3" });
      await legacy.experiment.store({ ...own, origin: "http://b.test", username: "bob" });
      return [await logins.search(), manager.getAllLogins()].map((all) => all.map((l) => l.password).sort());
    }, OWN);
    expect(stored).toEqual([
      ["pw-1", "pw-3"],
      ["pw-1", "pw-3"],
    ]);
  });
});
