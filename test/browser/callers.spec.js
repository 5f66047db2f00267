import { PORT_NAME } from "../../src/protocol/page.js";
import { expect, test } from "../support/fixtures.js";
import { loginAt, openContext } from "./contexts.js";

const DENIED = { code: "permission" };

/** One login at each of the site's origins, and some that only look like the first. */
async function seed({ logins }, site) {
  const own = await logins.create(loginAt(site.origin));
  const other = await logins.create(loginAt(site.otherOrigin));
  const alike = [site.origin.replace("http", "https"), site.origin.slice(0, -1), "http://127.0.0.1"];
  await logins.import([
    ...alike.map((origin) => loginAt(origin)),
    { httpRealm: "API", username: "", password: "token" },
  ]);
  return { own, other, all: await logins.search() };
}

const failureOf = (call) => call.catch((error) => ({ ...error, message: error.message }));

test("a content script finds only the logins of its origin, whatever it asks", async ({ shared, site }) => {
  const { own, other } = await seed(shared, site);
  await shared.logins.setSavingEnabled(site.otherOrigin, false);
  const { logins } = await shared.openContent(site.page());
  const wide = { origin: site.origin, schemeUpgrades: true, acceptDifferentSubdomains: true };
  for (const query of [undefined, { text: "" }, { username: "alice" }, { skipDamaged: true }, wide]) {
    expect(await logins.search(query)).toEqual([own]);
    expect(await logins.count(query)).toBe(1);
  }
  expect(await logins.search({ id: other.id })).toEqual([]);
  expect(await logins.getDisabledOrigins()).toEqual([]);
  await expect(logins.search({ origin: site.otherOrigin })).rejects.toMatchObject(DENIED);
  await expect(logins.count({ hostname: site.otherOrigin })).rejects.toMatchObject(DENIED);
  await expect(logins.getSavingEnabled(site.otherOrigin)).rejects.toMatchObject(DENIED);
});

test("a content script cannot write to another origin, move a login there or act on the vault", async ({
  shared,
  site,
}) => {
  const { own, all } = await seed(shared, site);
  const { logins } = await shared.openContent(site.page());
  const calls = [
    ["create", loginAt(site.otherOrigin, "bob")],
    ["create", { httpRealm: "API", username: "bob", password: "the extension's own" }],
    ["store", loginAt(site.otherOrigin, "alice", { password: "overwritten" })],
    ["update", own.id, { origin: "https://elsewhere.example" }],
    ["update", own.id, { hostname: site.otherOrigin }],
    ["setSavingEnabled", site.otherOrigin, false],
    ["import", [loginAt(site.origin, "bob")]],
    ["protect", { mode: "password", password: "primary" }],
    ...["lock", "unlock", "reset", "sync", "removeAll"].map((method) => [method]),
  ];
  for (const [method, ...args] of calls) await expect(logins[method](...args), method).rejects.toMatchObject(DENIED);
  expect(await shared.logins.search()).toEqual(all);
  expect(await shared.logins.getDisabledOrigins()).toEqual([]);
});

test("to a content script, another origin's id is like one that does not exist", async ({ shared, site }) => {
  const { own, other, all } = await seed(shared, site);
  const { logins } = await shared.openContent(site.page());
  const calls = [
    (id) => logins.get(id),
    (id) => logins.count({ id }),
    (id) => logins.getHistory(id),
    (id) => logins.touch(id),
    (id) => logins.update(id, { origin: site.origin, username: "taken over" }),
    (id) => logins.remove([own.id, id]),
    (id) => logins.update(own.id, { id }),
    (id) => logins.create(loginAt(site.origin, "bob", { id })),
    (id) => logins.store(loginAt(site.origin, "bob", { id })),
  ];
  for (const call of calls)
    expect(await failureOf(call(other.id)), `${call}`).toEqual(await failureOf(call("unknown")));
  expect(JSON.stringify(await failureOf(logins.create(loginAt(site.otherOrigin))))).not.toContain(other.id);
  expect(await shared.logins.search()).toEqual(all);
});

test("a page and its cross-origin frame each get their own logins and events", async ({ shared, site }) => {
  const { own, other } = await seed(shared, site);
  const frameUrl = site.page("", { origin: site.otherOrigin });
  const top = await shared.openContent(site.page(`<iframe src="${frameUrl}"></iframe>`));
  const frame = await top.frame(frameUrl);
  expect([await top.logins.search(), await frame.logins.search()]).toEqual([[own], [other]]);
  await expect(frame.logins.search({ origin: site.origin })).rejects.toMatchObject(DENIED);

  const [topEvents, frameEvents] = [await top.recordEvents(), await frame.recordEvents()];
  const touched = await frame.logins.touch(other.id);
  // Neither side may see the other's half of a move.
  const moved = await shared.logins.update(own.id, { origin: site.otherOrigin, username: "moved", password: "next" });
  await expect.poll(frameEvents).toEqual([
    ["onChanged", touched, other],
    ["onCreated", moved],
  ]);
  await expect.poll(topEvents).toEqual([["onRemoved", own]]);
});

test("what a content script missed during a restart is only its own origin's", async ({ shared, site }) => {
  const events = await (await shared.openContent(site.page())).recordEvents();
  await shared.stopBackground();
  await shared.logins.import([loginAt(site.otherOrigin), loginAt(site.origin)]);
  await expect.poll(events).toMatchObject([["onCreated", { origin: site.origin }]]);
});

const SANDBOXED = {
  "a sandboxed frame": async (driver, site) => {
    const url = site.page();
    return (await driver.openContent(site.page(`<iframe sandbox="allow-scripts" src="${url}"></iframe>`))).frame(url);
  },
  "a page that its own header sandboxes": (driver, site) =>
    driver.openContent(site.page("", { headers: { "content-security-policy": "sandbox allow-scripts" } })),
};

for (const [place, open] of Object.entries(SANDBOXED)) {
  test(`a content script in ${place} gets nothing, although its URL has the origin`, async ({ shared, site }) => {
    const { own, all } = await seed(shared, site);
    const content = await open(shared, site);
    expect(await content.evaluate(() => [location.origin, window.origin])).toEqual([site.origin, "null"]);
    const events = await content.recordEvents();
    await shared.logins.touch(own.id);
    await expect(content.logins.search()).rejects.toMatchObject(DENIED);
    await expect(content.logins.create(loginAt(site.origin, "bob"))).rejects.toMatchObject(DENIED);
    expect(await events()).toEqual([]);
    expect(await shared.logins.count()).toBe(all.length);
  });
}

test("a sandboxed frame that keeps its origin gets that origin's logins", async ({ shared, site }) => {
  const { other } = await seed(shared, site);
  const url = site.page("", { origin: site.otherOrigin });
  const top = await shared.openContent(
    site.page(`<iframe sandbox="allow-scripts allow-same-origin" src="${url}"></iframe>`),
  );
  expect(await (await top.frame(url)).logins.search()).toEqual([other]);
});

test("the web page itself sees no API, even with an element whose id is browser", async ({ shared, site }) => {
  const { own } = await seed(shared, site);
  const content = await shared.openContent(site.page('<p id="browser"></p>'));
  expect(await content.logins.search()).toEqual([own]);
  const visible = () => [window.logins, window.browser?.logins, window.chrome?.logins].filter(Boolean).length;
  expect(await content.page.evaluate(visible)).toBe(0);
});

/** Posts each frame on a port of its own, and gives the answer to each. */
function postFrames(name, frames) {
  const answerTo = (frame) =>
    new Promise((resolve) => {
      const port = chrome.runtime.connect({ name });
      port.onMessage.addListener(({ part }) => JSON.parse(part).run || resolve(JSON.parse(part)));
      port.postMessage(frame);
    });
  return Promise.all(frames.map(answerTo));
}

const framed = (fields) => ({ part: JSON.stringify({ client: "test", id: 1, oldest: 1, args: [], ...fields }) });

for (const context of ["a page", "a content script"]) {
  test(`malformed messages from ${context} get an error, and harm nothing`, async ({ shared, site }) => {
    const { own, all } = await seed(shared, site);
    const realm = await openContext(shared, site, context);
    const frames = [
      ...[null, 7, "removeAll", [], {}, { part: 7 }, { method: "removeAll" }],
      ...["", "{", "null", "7", "[]", '{"listen":7}'].map((part) => ({ part })),
      ...["nope", "constructor", "__proto__", "onCreated", ["removeAll"], null].map((method) => framed({ method })),
      ...[{ args: null }, { args: { 0: own.id, length: 1 } }, { id: "1" }, { client: {} }, { oldest: null }].map(
        (fields) => framed({ method: "remove", args: [own.id], ...fields }),
      ),
    ];
    const answers = await realm.evaluate(postFrames, PORT_NAME, frames);
    expect(answers.map(({ error }) => error?.code)).toEqual(frames.map(() => "invalid"));
    expect(await shared.logins.search()).toEqual(all);
    expect(await realm.logins.get(own.id)).toEqual(own);
  });
}

test("what a content script's message says of its sender counts for nothing", async ({ shared, site }) => {
  const { own } = await seed(shared, site);
  const content = await shared.openContent(site.page());
  const claims = {
    scope: null,
    origin: site.otherOrigin,
    sender: { id: shared.extensionId, url: shared.url("page.html") },
  };
  const frames = ["search", "removeAll"].map((method) => framed({ method, ...claims }));
  expect(await content.evaluate(postFrames, PORT_NAME, frames)).toMatchObject([{ result: [own] }, { error: DENIED }]);
});
