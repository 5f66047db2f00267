import { expect, test } from "../support/fixtures.js";
import { loginAt, openEveryContext } from "./contexts.js";

/** Holds back the end of every write transaction once `hang` is set: the write is durable, and no event follows. */
function hangAfterWritesOnCue() {
  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (...args) {
    const opened = transaction.apply(this, args);
    if (globalThis.hang && opened.mode === "readwrite") {
      opened.addEventListener("complete", (event) => {
        event.stopImmediatePropagation();
        globalThis.isHanging = true;
      });
    }
    return opened;
  };
}

const LISTENING_BACKGROUND = `
  globalThis.heard = [];
  for (const name of ["onCreated", "onMissed"]) logins[name].addListener(() => heard.push(name));`;

test.use({
  sharedExtension: {
    options: { contentScripts: "same-origin" },
    beforeInstall: `(${hangAfterWritesOnCue})()`,
    background: LISTENING_BACKGROUND,
  },
});

async function listenEverywhere(driver, site) {
  const [, ...listeners] = await openEveryContext(driver, site);
  const names = [];
  for (const realm of listeners) {
    const events = await realm.recordEvents(["onCreated", "onMissed"]);
    names.push(async () => (await events()).map(([name, login]) => login?.username ?? name));
  }
  return names;
}

test("after a restart, listeners get their events though the clock went back or storage was cleared", async ({
  shared,
  site,
}) => {
  const listeners = await listenEverywhere(shared, site);
  const mishaps = {
    none: () => {},
    clock: () => {
      const { now } = Date;
      Date.now = () => now() - 3_600_000;
    },
    session: () => chrome.storage.session.clear(),
    local: () => chrome.storage.local.clear(),
  };
  const expected = [];
  for (const [name, mishap] of Object.entries(mishaps)) {
    await shared.restartBackground();
    await shared.background.evaluate(mishap);
    await shared.logins.create(loginAt(site.origin, name));
    expected.push(name);
    for (const heard of listeners) await expect.poll(heard).toEqual(expected);
  }
});

test("a stop between a write and its event fires onMissed in every context", async ({ shared, site }) => {
  const listeners = await listenEverywhere(shared, site);
  const expected = [];
  // The listeners are connected in the first round, and have to be called back in the second.
  for (const username of ["alice", "bob"]) {
    await shared.background.evaluate(
      async (login) => {
        await globalThis.logins.getStatus();
        globalThis.hang = true;
        void globalThis.logins.create(login);
      },
      loginAt(site.origin, username),
    );
    await expect.poll(() => shared.background.evaluate(() => globalThis.isHanging)).toBe(true);
    await shared.stopBackground();
    expected.push("onMissed");
    for (const heard of listeners) await expect.poll(heard).toEqual(expected);
    await expect.poll(() => shared.background.evaluate(() => globalThis.heard)).toEqual(["onMissed"]);
    expect(await shared.logins.count({ username })).toBe(1);
    await shared.stopBackground();
  }
});

test("after a clean stop the background's listener has missed nothing", async ({ shared }) => {
  await shared.logins.create(loginAt("https://a.example"));
  await expect
    .poll(async () => {
      await shared.restartBackground();
      return shared.background.evaluate(() => globalThis.logins.count().then(() => globalThis.heard));
    })
    .toEqual([]);
});

test("a write and a lock right after a restart give the event or onMissed", async ({ shared, site }) => {
  await shared.logins.protect({ mode: "password", password: "primary" });
  const listeners = await listenEverywhere(shared, site);
  await shared.restartBackground();
  await shared.background.evaluate(
    (login) => Promise.all([globalThis.logins.create(login), globalThis.logins.lock()]),
    loginAt(site.origin),
  );
  for (const heard of listeners) await expect.poll(heard).toEqual([expect.stringMatching(/^(alice|onMissed)$/)]);
});
