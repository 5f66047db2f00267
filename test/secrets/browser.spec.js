/* global secrets, snippets, seen, watchers */
import { startServer } from "../../examples/oauth/server.js";
import { expect, test } from "../support/fixtures.js";
import { startProvider } from "./provider.js";
import { snippetSource } from "./snippets.js";
import { NAMES, VALUES } from "./values.js";

/** Lets one message start the callers of every context at the same moment. An offscreen document has no other way in. */
const CALLERS = `
  globalThis.refreshAtOnce = async ({ SERVER, count }) => {
    const freshSession = await snippets.freshSession({ SERVER });
    const sessions = await Promise.allSettled(Array.from({ length: count }, freshSession));
    return sessions.map(({ value, reason }) => value?.access_token ?? String(reason));
  };
  const callers = new BroadcastChannel("callers");
  callers.onmessage = async ({ data }) => data.count && callers.postMessage(await refreshAtOnce(data));`;

/** Lets a message start a watcher in the third context. */
const WATCHER = `
  const reports = location.hash === "#third" ? new BroadcastChannel("watchers") : {};
  reports.onmessage = async ({ data }) => {
    secrets.watch(data.name, (value) => reports.postMessage(value ?? "removed"));
    await secrets.get(data.name);
    reports.postMessage("watching");
  };`;

test.use({
  sharedExtension: {
    options: { contentScripts: "same-origin" },
    permissions: ["storage", "offscreen"],
    background: snippetSource(["apiKey", "freshSession", "auth"]) + CALLERS,
    page: snippetSource(["apiKey", "freshSession", "auth", "users", "account"]) + CALLERS + WATCHER,
    content: snippetSource(["apiKey"]),
  },
});

/** An offscreen document, which has no API but `runtime`. Firefox has none, so there it is one more page. */
async function openThirdContext(driver) {
  const url = "page.html#third";
  if (driver.name === "firefox") return driver.openPage(url);
  const options = { url, reasons: ["WORKERS"], justification: "A third context" };
  return driver.background.evaluate((options) => chrome.offscreen.createDocument(options), options);
}

test.afterEach(({ shared }) =>
  shared.background.evaluate(async () => {
    if (await chrome.offscreen?.hasDocument()) await chrome.offscreen.closeDocument();
  }),
);

test("a page's values and names reach the background whole, and a content script gets none", async ({
  shared,
  site,
}) => {
  const page = await shared.openPage();
  expect(await page.evaluate(() => snippets.apiKey())).toBe("sk-1234");
  const entries = [...VALUES.map((value, index) => [`value ${index}`, value]), ...NAMES.map((name) => [name, name])];
  const json = JSON.stringify(entries);
  await page.evaluate((json) => Promise.all(JSON.parse(json).map((entry) => secrets.set(...entry))), json);
  await shared.restartBackground();
  const readBack = async (json) =>
    JSON.stringify(await Promise.all(JSON.parse(json).map(async ([name]) => [name, await secrets.get(name)])));
  for (const realm of [shared.background, page]) expect(await realm.evaluate(readBack, json)).toBe(json);

  const unawaited = await page.evaluate(() => {
    const { removeItem, setItem, getItem } = secrets.storage;
    return Promise.all([removeItem("a"), removeItem("a"), setItem("a", "new"), getItem("a")]);
  });
  expect(unawaited.at(-1)).toBe("new");

  const content = await shared.openContent(site.page());
  const codes = await content.evaluate(async () => {
    const calls = [secrets.get("a"), secrets.keys(), secrets.set("a", 1), secrets.update("a", () => 1)];
    return (await Promise.allSettled([...calls, secrets.remove("a")])).map(({ reason }) => reason?.code);
  });
  expect(codes).toEqual(Array(5).fill("permission"));
});

test("21 callers in 3 contexts make one request", async ({ shared }) => {
  const server = await startServer();
  try {
    const page = await shared.openPage();
    await openThirdContext(shared);
    const expired = { ...server.issue(), expiresAt: 0 };
    await page.evaluate((session) => secrets.set("session", session), expired);
    const tokens = await page.evaluate(async (SERVER) => {
      const others = new BroadcastChannel("callers");
      const answers = [];
      await new Promise((resolve) => {
        others.onmessage = ({ data }) => answers.push(data) === 3 && resolve();
        others.postMessage({ SERVER, count: 7 });
      });
      return answers.flat();
    }, server.origin);
    const { access_token } = await page.evaluate(() => secrets.get("session"));
    expect(access_token).not.toBe(expired.access_token);
    expect([tokens, server.counts.refreshes]).toEqual([Array(21).fill(access_token), 1]);
  } finally {
    server.close();
  }
});

test("a page or a background that dies inside its change blocks nobody", async ({ shared }) => {
  const [closing, staying] = [await shared.openPage(), await shared.openPage()];
  const hangInChange = () => new Promise((start) => secrets.update("count", () => new Promise(() => start())));
  const waiters = () => staying.evaluate(async () => (await navigator.locks.query()).pending.length);

  for (const [dying, die, count] of [
    [closing, () => closing.close(), 1],
    [shared.background, () => shared.stopBackground(), 2],
  ]) {
    await dying.evaluate(hangInChange);
    await staying.evaluate(() => void (globalThis.waiting = secrets.update("count", (old = 0) => old + 1)));
    await expect.poll(waiters).toBe(1);
    await die();
    expect(await staying.evaluate(() => globalThis.waiting)).toBe(count);
  }
});

test("watchers in two contexts learn of a value that was written after the background restarted", async ({
  shared,
}) => {
  const page = await shared.openPage();
  await openThirdContext(shared);
  await page.evaluate(async () => {
    globalThis.seen = { here: [], there: [] };
    secrets.watch("key", (value) => seen.here.push(value ?? "removed"));
    globalThis.watchers = new BroadcastChannel("watchers");
    await new Promise((resolve) => {
      watchers.onmessage = ({ data }) => (data === "watching" ? resolve() : seen.there.push(data));
      watchers.postMessage({ name: "key" });
    });
    await secrets.set("key", "first");
  });
  const expectSeen = (values) => expect.poll(() => page.evaluate(() => seen)).toEqual({ here: values, there: values });
  await expectSeen(["first"]);
  await shared.restartBackground();
  await shared.background.evaluate(() => secrets.set("key", "second"));
  await expectSeen(["first", "second"]);
  await shared.background.evaluate(() => secrets.remove("key"));
  await expectSeen(["first", "second", "removed"]);
});

test("Supabase's client, oidc-client-ts and zustand keep their state in secrets.storage", async ({ shared }) => {
  const provider = await startProvider();
  const SERVER = provider.origin;
  const [page, laterPage] = [await shared.openPage(), await shared.openPage()];
  const stored = async () => JSON.stringify(await shared.logins.search());
  try {
    await shared.background.evaluate(async (SERVER) => {
      const auth = await snippets.auth({ SERVER });
      await auth.signInWithPassword({ email: "ada@example.test", password: "correct" });
      await auth.refreshSession();
      await auth.stopAutoRefresh();
    }, SERVER);
    expect(await stored()).toContain(provider.issued[1].refresh_token);
    const supabaseToken = await laterPage.evaluate(async (SERVER) => {
      const auth = await snippets.auth({ SERVER });
      const { data } = await auth.getSession();
      const outcomes = await Promise.all([auth.signOut(), auth.signOut()]);
      return [data.session.access_token, ...outcomes.map(({ error }) => error)];
    }, SERVER);
    expect(supabaseToken).toEqual([provider.issued[1].access_token, null, null]);
    expect(await shared.logins.count()).toBe(0);

    const metadata = { token_endpoint: `${SERVER}/token` };
    const OIDC_SETTINGS = { authority: SERVER, client_id: "app", redirect_uri: SERVER, scope: "api", metadata };
    await page.evaluate(async (OIDC_SETTINGS) => {
      const users = await snippets.users({ OIDC_SETTINGS });
      await users.signinResourceOwnerCredentials({ username: "ada", password: "correct" });
    }, OIDC_SETTINGS);
    expect(await stored()).toContain(provider.issued[2].refresh_token);
    const oidcToken = await laterPage.evaluate(async (OIDC_SETTINGS) => {
      const users = await snippets.users({ OIDC_SETTINGS });
      await users.signinSilent();
      const user = await users.getUser();
      await users.removeUser();
      return user.access_token;
    }, OIDC_SETTINGS);
    expect([oidcToken, await shared.logins.count()]).toEqual([provider.issued[3].access_token, 0]);

    await page.evaluate(async () => {
      const account = await snippets.account();
      await account.persist.rehydrate();
      account.persist.clearStorage();
      for (const token of ["first", "second"]) account.setState({ token });
      await secrets.keys();
    });
    const state = await laterPage.evaluate(async () => {
      const account = await snippets.account();
      await account.persist.rehydrate();
      return account.getState();
    });
    expect(state).toEqual({ token: "second" });
  } finally {
    provider.close();
  }
});
