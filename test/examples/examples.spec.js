/* global addon */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { startServer } from "../../examples/oauth/server.js";
import { addAuthenticator, FIREFOX_PREFS } from "../keys/authenticator.js";
import { installExample, removeFolder, run } from "../package/packed.js";
import { test as base, expect } from "../support/fixtures.js";
import { PASSWORD, twice } from "../ui/extension.js";
import { keyboardUser } from "../ui/keyboard-user.js";

const basic = (credentials) => `Basic ${btoa(credentials)}`;

const test = base.extend({
  /** Builds an example against the packed package, and starts a browser with it. */
  async startExample({ launch }, use) {
    let folder;
    await use(async (name, settings) => {
      folder = await installExample(name);
      await run(folder, "npm", ["run", "build"]);
      return launch({ extension: join(folder, "extension"), ...settings });
    });
    if (folder) await removeFolder(folder);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter
  async provider({}, use) {
    const provider = await startServer();
    await use(provider);
    provider.close();
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter
  async server({}, use) {
    const users = { "Bearer old-token": "Old", "Bearer new-token": "New", [basic("carol:auth-pw")]: "Carol" };
    const server = createServer(async (request, response) => {
      const user = users[request.headers.authorization];
      response.setHeader("content-type", "text/html");
      if (request.method === "POST") return response.end(`<p id="posted">${await text(request)}</p>`);
      if (request.url === "/me" && !user) response.writeHead(401, { "www-authenticate": 'Basic realm="Staff"' });
      if (request.url === "/me") return response.end(user);
      const form = (id, action) =>
        `<form id="${id}" method="post" action="${action}"><input name="u"><input name="p" type="password"><input type="submit"></form>`;
      response.end(form("own", "/login") + form("foreign", "https://other.example/"));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});

const textOf = (page, selector) => () => page.$eval(selector, (element) => element.textContent).catch(() => null);

test("the API token example moves an old token, saves a new one and uses it", async ({ startExample, server }) => {
  const driver = await startExample("api-token");
  const local = () => driver.background.evaluate(() => chrome.storage.local.get(null));
  const startWithOldToken = async () => {
    await driver.background.evaluate((server) => chrome.storage.local.set({ server, token: "old-token" }), server);
    await driver.restartBackground();
  };
  await startWithOldToken();
  await expect.poll(local).not.toHaveProperty("token");
  const { page } = await driver.openPage("options.html");
  await page.click("#check");
  await expect.poll(textOf(page, "output")).toBe("Signed in as Old.");

  await page.type("[name=server]", server);
  await page.type("[name=token]", "new-token");
  await page.click("#save");
  await expect.poll(textOf(page, "output")).toBe("Saved.");
  expect(JSON.stringify(await local())).not.toContain("-token");

  // An old token that turns up in storage again must not replace the new one.
  await startWithOldToken();
  await page.click("#check");
  await expect.poll(textOf(page, "output")).toBe("Signed in as New.");
});

test("the protected key example gets a password, a passkey and roaming from under 30 lines", async ({
  startExample,
}) => {
  const own = ["background.js", "options.html", "options.js"].map((name) => `examples/protected-key/extension/${name}`);
  expect(own.flatMap((file) => readFileSync(file, "utf8").match(/.*\n/g)).length).toBeLessThan(30);

  const driver = await startExample("protected-key", { prefs: FIREFOX_PREFS });
  const realm = await driver.openPage("options.html");
  const user = await keyboardUser(driver, realm);
  const shownKey = () => realm.evaluate(() => document.querySelector("input").value);
  await addAuthenticator(driver, realm);
  await user.submit(twice(PASSWORD));
  await user.submit({ "API key": "sk-1234" });
  await user.press("Add a passkey");
  await user.submit({ "Current password": PASSWORD });
  await user.sees("Passkeys added: 1");
  await user.press("Turn on roaming");
  await user.submit({ "Current password": PASSWORD, "New passphrase": PASSWORD, "Repeat the passphrase": PASSWORD });
  await user.sees("Roaming is on");

  await user.press("Lock now");
  await expect.poll(shownKey).toBe("");
  await user.press("Unlock with a passkey");
  await expect.poll(shownKey).toBe("sk-1234");
});

test("the OAuth example signs in, refreshes once, and gives its content scripts a greeting and no token", async ({
  startExample,
  provider,
}) => {
  const driver = await startExample("oauth");
  const { page } = await driver.openPage("options.html");
  await expect.poll(textOf(page, "output")).toBe("Signed out.");
  await page.type("[name=server]", provider.origin);
  await page.click("#signIn");
  await page.waitForSelector("a:not([hidden])");
  await fetch(await page.$eval("a", (link) => link.href));
  await expect.poll(textOf(page, "output")).toBe("Signed in.");

  const openApp = () => driver.openTab(`${provider.origin}/app`);
  const apps = await Promise.all([openApp(), openApp(), openApp()]);
  for (const app of apps) await expect.poll(textOf(app, "#greeting")).toBe("Hello, Ada.");
  expect(provider.counts.refreshes).toBe(1);

  // These are all that a content script can read: the background's answers, and extension storage.
  const [{ password }] = await driver.logins.search();
  const { accessToken, refreshToken } = JSON.parse(password);
  const readable = await page.evaluate(async () =>
    JSON.stringify([await chrome.runtime.sendMessage("greeting"), await chrome.storage.local.get(null)]),
  );
  for (const token of [accessToken, refreshToken]) expect(readable).not.toContain(token);

  await page.$eval("#signOut", (button) => button.click());
  await expect.poll(textOf(page, "output")).toBe("Signed out.");
  await expect.poll(textOf(await openApp(), "#greeting")).toBe("Signed out.");
});

test("the autofill example fills a form on a click, and answers HTTP authentication", async ({
  startExample,
  server,
}) => {
  const driver = await startExample("autofill");
  const form = await driver.logins.create({
    origin: server,
    formActionOrigin: server,
    username: "bob",
    password: "pw",
  });
  await driver.logins.create({ origin: server, httpRealm: "Staff", username: "carol", password: "auth-pw" });

  const page = await driver.openTab(server);
  await page.waitForSelector("#own button");
  await page.$eval("#own button", (button) => button.click());
  await page.click("#foreign button");
  await expect.poll(textOf(page, "#foreign button")).toBe("No saved login");
  expect(await page.$$eval("[type=password]", (inputs) => inputs.map(({ value }) => value))).toEqual(["", ""]);

  await page.click("#own button");
  await expect.poll(textOf(page, "#own button")).toBe("Filled");
  await page.click("#own [type=submit]");
  await expect.poll(textOf(page, "#posted")).toBe("u=bob&p=pw");
  expect(await driver.logins.get(form.id)).toMatchObject({ timesUsed: 2 });

  await expect.poll(textOf(await driver.openTab(`${server}/me`), "body")).toBe("Carol");
});

test("the old-style add-on keeps its logins in the vault, across a restart", async ({ startExample }) => {
  const driver = await startExample("legacy-addon");
  const answers = await driver.background.evaluate(async () => {
    const { account, feeds } = await addon;
    const answers = [
      feeds.remember("https://a.example", "alice", "pw-1"),
      feeds.remember("https://a.example", "alice", "pw-2"),
      feeds.remember("chrome://FeedReader", "alice", "pw-3"),
      feeds.remember("https://b.example", "alice", ""),
    ];
    feeds.forget("chrome://FeedReader");
    for (const name of ["first", "second"]) await new Promise((done) => account.signIn(name, "pw-4", done));
    return [...answers, ...feeds.changes.slice(0, 3)];
  });
  expect(answers).toEqual([
    ...["Saved", "Saved", "Saved", "Can't add a login with a null or empty password."],
    ...["addLogin https://a.example", "addLogin chrome://FeedReader", "removeLogin chrome://FeedReader"],
  ]);
  expect(await driver.logins.search({ sortBy: "origin" })).toMatchObject([
    { origin: "addon:feed-reader@example.test", username: "second", password: "pw-4" },
    { origin: "https://a.example", password: "pw-2" },
  ]);

  await driver.restartBackground();
  const afterRestart = await driver.background.evaluate(async () => {
    const { account, feeds } = await addon;
    return [feeds.list(), await new Promise(account.whoAmI)];
  });
  expect(afterRestart).toEqual([["https://a.example"], "second"]);
});
