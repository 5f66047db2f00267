/* global secrets, snippets, seen */
import { randomBytes } from "node:crypto";
import { startServer } from "../../examples/oauth/server.js";
import { filesHolding } from "../support/file-search.js";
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

test.use({
  sharedExtension: {
    options: { contentScripts: "same-origin" },
    permissions: ["storage", "offscreen"],
    background: snippetSource(["apiKey", "freshSession", "auth", "moved", "rows"]) + CALLERS,
    page: snippetSource() + CALLERS,
    content: snippetSource(["apiKey"]),
  },
});

const randomToken = (bytes) => randomBytes(bytes).toString("base64url");
/** Compression may break a long value up on disk, so parts of it are looked for. */
const partsOf = (token) => [token.slice(2, 18), token.slice(-18, -2)];
const localItems = async (driver) => {
  const items = await driver.background.evaluate(() => chrome.storage.local.get(null));
  return Object.fromEntries(Object.entries(items).filter(([key]) => !key.startsWith("webext-logins")));
};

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

test("21 callers in 3 contexts make one request, and a page that closes in its change blocks nobody", async ({
  shared,
}) => {
  const server = await startServer();
  try {
    const page = await shared.openPage();
    if (shared.name === "firefox") await shared.openPage();
    else {
      const offscreen = { url: "page.html", reasons: ["WORKERS"], justification: "A third context" };
      await shared.background.evaluate((options) => chrome.offscreen.createDocument(options), offscreen);
    }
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

    await page.evaluate(() => new Promise((start) => secrets.update("count", () => new Promise(() => start()))));
    const waiting = shared.background.evaluate(() => secrets.update("count", (old = 0) => old + 1));
    const queued = () => page.evaluate(async () => (await navigator.locks.query()).pending.length);
    await expect.poll(queued).toBe(1);
    await page.close();
    expect(await waiting).toBe(1);
  } finally {
    server.close();
  }
});

test("a watching page learns of a value that was written after the background restarted", async ({ shared }) => {
  const page = await shared.openPage();
  await page.evaluate(() => {
    globalThis.seen = [];
    secrets.watch("key", (value) => seen.push(value ?? "removed"));
    return secrets.set("key", "first");
  });
  await shared.restartBackground();
  await shared.background.evaluate(() => secrets.set("key", "second"));
  await expect.poll(() => page.evaluate(() => seen)).toEqual(["first", "second"]);
  await shared.background.evaluate(() => secrets.remove("key"));
  await expect.poll(() => page.evaluate(() => seen)).toEqual(["first", "second", "removed"]);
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

test("after a move the profile's files hold none of it, and keys written meanwhile are all there", async ({
  shared,
}) => {
  const token = { access: randomToken(30), id: randomToken(3000) };
  const password = randomToken(30);
  const needles = [token.access, token.id, password].flatMap(partsOf);
  const accounts = [{ origin: "https://a.example", httpRealm: "dav", username: "ada", password }];
  const items = { token, accounts, theme: "dark" };
  await shared.background.evaluate((items) => chrome.storage.local.set(items), items);
  await shared.close();
  expect(new Set(filesHolding([shared.profile], needles).map(({ needle }) => needle))).toEqual(new Set(needles));

  await shared.start();
  const { moved, written } = await shared.background.evaluate(async () => {
    const written = {};
    let moved;
    const moving = snippets.rows().then(async () => (moved = await snippets.moved()));
    moving.catch((error) => (moved = String(error)));
    for (let count = 0; !moved; count++) {
      written[`meanwhile ${count}`] = count;
      await chrome.storage.local.set({ [`meanwhile ${count}`]: count });
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    return { moved, written };
  });
  expect(moved).toEqual(["token"]);
  expect(await localItems(shared)).toEqual({ theme: "dark", ...written });
  expect(await shared.background.evaluate(() => secrets.get("token"))).toEqual(token);
  expect(await shared.logins.search({ httpRealm: "dav" })).toMatchObject(accounts);
  await shared.close();
  expect(filesHolding([shared.profile], needles)).toEqual([]);
  await shared.start();
});
