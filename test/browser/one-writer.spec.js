import { expect, test } from "../support/fixtures.js";
import { loginAt } from "./contexts.js";

/** A module that the background and the pages share. It counts the databases that its context opens. */
const SHARED_MODULE = `
  import { installLogins as install } from "webext-logins/background";
  globalThis.opened = 0;
  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = function (...args) {
    opened++;
    return open.apply(this, args);
  };
  globalThis.logins = install();`;

/** Runs before `installLogins`, as an imported module does. */
const EARLY_CLIENT = `
  import { connectLogins } from "webext-logins";
  import { connectSecrets } from "webext-logins/secrets";
  globalThis.early = connectLogins();
  Object.assign(globalThis, { connectSecrets, earlySecrets: connectSecrets() });
  globalThis.earlyHeard = [];
  early.onCreated.addListener(({ username }) => earlyHeard.push(username));
  globalThis.earlyCall = early.count();`;

const OFFSCREEN = `
  if (location.search === "?offscreen") {
    const heard = [];
    logins.onCreated.addListener(({ username }) => heard.push(username));
    const channel = new BroadcastChannel("test");
    channel.onmessage = async ({ data }) =>
      channel.postMessage({ heard, opened, count: data === "count" && (await logins.count()) });
  }`;

const WORKER = `
  import { installLogins } from "webext-logins/background";
  const report = (outcome) => new BroadcastChannel("workers").postMessage(outcome);
  try {
    report(installLogins()[Symbol.for("webext-logins")].askAddonId ? "client" : "writer");
  } catch ({ code }) {
    report(code);
  }`;

const spec = (permissions) => ({
  install: false,
  connect: false,
  permissions: ["storage", ...permissions],
  background: EARLY_CLIENT + SHARED_MODULE,
  page: `if (location.search) for (const api of [chrome, globalThis.browser ?? {}]) api.storage = undefined; ${SHARED_MODULE}${OFFSCREEN}`,
  scripts: { "workers/worker.js": WORKER },
});

test.use({ sharedExtension: ({ browserKind }, use) => use(spec(browserKind === "chromium" ? ["offscreen"] : [])) });

test("installLogins in a page or a frame gives a client, and opens no database", async ({ shared }) => {
  const page = await shared.openPage();
  await page.logins.create(loginAt("https://a.example", "from the page"));
  await shared.logins.create(loginAt("https://a.example", "from the background"));
  const inFrame = await page.evaluate(async (login) => {
    const frame = Object.assign(document.createElement("iframe"), { src: "page.html" });
    await new Promise((resolve) => document.body.append(Object.assign(frame, { onload: resolve })));
    await frame.contentWindow.logins.create(login);
    return frame.contentWindow.opened;
  }, loginAt("https://b.example"));
  await shared.restartBackground();
  expect(await page.logins.count()).toBe(3);
  expect([inFrame, await page.evaluate(() => globalThis.opened)]).toEqual([0, 0]);
  expect(await shared.background.evaluate(() => globalThis.opened)).toBeGreaterThan(0);
});

test("installLogins in a worker of any other kind opens no vault", async ({ shared }) => {
  const page = await shared.openPage();
  const outcomeIn = (kind) =>
    new Promise((resolve) => {
      globalThis.reports = new BroadcastChannel("workers");
      globalThis.reports.onmessage = ({ data }) => resolve(data);
      if (kind === "service") void navigator.serviceWorker.register("workers/worker.js");
      else globalThis.worker = new globalThis[kind]("workers/worker.js");
    });
  // Firefox lets an extension register no service worker.
  for (const kind of ["Worker", "SharedWorker", ...(shared.name === "chromium" ? ["service"] : [])]) {
    expect(await page.evaluate(outcomeIn, kind), kind).toBe("unsupported");
  }
});

test("a client made in the background before installLogins gets its answers and events", async ({ shared }) => {
  await shared.logins.create(loginAt("https://a.example"));
  await shared.restartBackground();
  const outcome = await shared.background.evaluate(
    async (login) => {
      const { early, earlyCall, earlyHeard, logins } = globalThis;
      const [, count] = await Promise.all([early.create(login), logins.count()]);
      return [await earlyCall, count, earlyHeard];
    },
    loginAt("https://a.example", "bob"),
  );
  expect(outcome).toEqual([1, 2, ["bob"]]);
});

test("a context without storage.onChanged, as an offscreen document is, hears events after restarts", async ({
  shared,
}) => {
  const page = await shared.openPage("blank.html");
  await page.evaluate(async () => {
    const url = "page.html?offscreen";
    if (chrome.offscreen) return chrome.offscreen.createDocument({ url, reasons: ["WORKERS"], justification: "Test" });
    // Firefox has no offscreen documents, so a frame that gave up `storage` stands in.
    const frame = Object.assign(document.createElement("iframe"), { src: url });
    await new Promise((resolve) => document.body.append(Object.assign(frame, { onload: resolve })));
  });
  const ask = (what) =>
    page.evaluate((sent) => {
      const channel = new BroadcastChannel("test");
      channel.postMessage(sent);
      return new Promise((resolve) => (channel.onmessage = ({ data }) => resolve(data)));
    }, what);
  expect(await ask("count")).toEqual({ heard: [], opened: 0, count: 0 });
  const heard = [];
  for (const username of ["alice", "bob"]) {
    await shared.stopBackground();
    await ask("heard");
    expect(await shared.isBackgroundRunning()).toBe(false);
    await shared.logins.create(loginAt("https://a.example", username));
    heard.push(username);
    await expect.poll(() => ask("heard")).toMatchObject({ heard });
  }
});

test("a client that came before installLogins has the same secrets, and so the same order of calls", async ({
  shared,
}) => {
  const isSame = () => globalThis.earlySecrets === globalThis.connectSecrets(globalThis.logins);
  expect(await shared.background.evaluate(isSame)).toBe(true);
});
