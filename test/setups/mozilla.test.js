import { mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { removeFolder } from "../package/packed.js";
import { newProject } from "../package/project.js";
import { launch } from "../support/driver.js";
import { buildExtension, MANIFESTS } from "./support/extension.js";
import { makeProfile, startInbox, whileThunderbirdRuns } from "./support/thunderbird.js";

let project;
beforeAll(async () => {
  project = await newProject();
});
afterAll(() => removeFolder(project));

/** Reports what is stored, and then adds one login through each API. */
async function exercise({ logins, secrets, legacy }, context) {
  const found = (await logins.search({ httpRealm: "Account" })).map(({ username }) => username);
  const secret = (await secrets.get(context)) ?? null;
  const user = (api) => `${context} ${api} ${found.length}`;

  const heard = new Promise((resolve) => logins.onCreated.addListener(resolve));
  await logins.create({ httpRealm: "Account", username: user("api"), password: "secret" });
  await new Promise((onComplete, onError) => {
    legacy.passwords.store({ realm: "Account", username: user("sdk"), password: "secret", onComplete, onError });
  });
  const { Components, Services } = await legacy.loadXpcom();
  const LoginInfo = new Components.Constructor("@mozilla.org/login-manager/loginInfo;1", "nsILoginInfo", "init");
  await Services.logins.addLogin(new LoginInfo("imap://mail.example", null, "Account", user("xpcom"), "secret"));
  await secrets.set(context, "token");

  return {
    found: found.sort(),
    secret,
    heard: (await heard).username,
    mirrored: Services.logins.countLogins("", "", "Account"),
    copies: (await logins.getStatus()).copies,
    namespaces: ["browser", "chrome", "messenger"].filter((name) => globalThis[name]?.logins === logins),
  };
}

function script(context, start, ending) {
  return `
    import { connectLogins } from "webext-logins";
    import { installLogins } from "webext-logins/background";
    import * as legacy from "webext-logins/legacy";
    import { connectSecrets } from "webext-logins/secrets";
    const apis = { logins: ${start}(), secrets: connectSecrets(), legacy };
    const exercise = () => (${exercise})(apis, "${context}");
    ${ending}`;
}

const usersOf = (context, count) => ["api", "sdk", "xpcom"].map((api) => `${context} ${api} ${count}`);

/** What the background and then a page report, on a new profile and after a restart. */
function expectedReports(namespaces) {
  const report = (context, found, secret) => {
    const heard = `${context} api ${found.length}`;
    return { found, secret, heard, mirrored: found.length + 3, copies: 2, namespaces };
  };
  const fromFirstRun = [...usersOf("background", 0), ...usersOf("page", 3)];
  return [
    [report("background", [], null), report("page", usersOf("background", 0), null)],
    [
      report("background", fromFirstRun, "token"),
      report("page", [...fromFirstRun, ...usersOf("background", 6)].sort(), "token"),
    ],
  ];
}

test.each([
  ["a persistent background", true],
  ["an event page", false],
])("under Manifest V2 in Firefox, with %s, every API works and survives a restart", async (_, persistent) => {
  const extension = await buildExtension(project, {
    manifest: { ...MANIFESTS.firefox, manifest_version: 2, background: { scripts: ["background.js"], persistent } },
    background: script("background", "installLogins", "globalThis.exercise = exercise;"),
    page: script("page", "connectLogins", "globalThis.exercise = exercise;"),
  });
  const driver = await launch({ browser: "firefox", extension });
  onTestFinished(() => driver.dispose());
  const runIn = (realm) => realm.evaluate(() => globalThis.exercise());
  const runInBoth = async () => [await runIn(driver.background), await runIn(await driver.openPage())];

  const [first, second] = expectedReports(["browser", "chrome"]);
  expect(await runInBoth()).toEqual(first);
  await driver.restart();
  expect(await runInBoth()).toEqual(second);
});

test.each([2, 3])("under Manifest V%i in Thunderbird, every API works and survives a kill", async (version) => {
  const inbox = await startInbox();
  onTestFinished(inbox.close);
  const report = (context) => `exercise()
    .catch((error) => ({ error: String(error) }))
    .then((outcome) => fetch("${inbox.url}${context}", { method: "POST", mode: "no-cors", body: JSON.stringify(outcome) }))`;
  const extension = await buildExtension(project, {
    manifest: { ...MANIFESTS.firefox, manifest_version: version },
    background: script(
      "background",
      "installLogins",
      `${report("background")}.then(() => messenger.tabs.create({ url: "page.html" }));`,
    ),
    page: script("page", "connectLogins", report("page")),
  });
  const folder = await mkdtemp(join(project, "thunderbird-"));
  await makeProfile(folder, extension);

  for (const expected of expectedReports(["browser", "chrome", "messenger"])) {
    const takeBoth = async () => [await inbox.take("background"), await inbox.take("page")];
    expect(await whileThunderbirdRuns(folder, takeBoth)).toEqual(expected);
  }
});
