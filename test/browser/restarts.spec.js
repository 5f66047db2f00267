import { CUT_OFF } from "../../src/protocol/page.js";
import { expect, test } from "../support/fixtures.js";
import { loginAt, openContext } from "./contexts.js";

/** No browser stops a background on cue, so until it is stopped, `lose` makes it drop its "calls" or its "answers". */
function loseMessagesOnCue() {
  const { onConnect } = chrome.runtime;
  const addListener = onConnect.addListener.bind(onConnect);
  onConnect.addListener = (serve) =>
    addListener((port) =>
      serve({
        name: port.name,
        sender: port.sender,
        onDisconnect: port.onDisconnect,
        disconnect: () => port.disconnect(),
        postMessage: (part) => globalThis.lose === "answers" || port.postMessage(part),
        onMessage: {
          addListener: (receive) => port.onMessage.addListener((part) => globalThis.lose === "calls" || receive(part)),
        },
      }),
    );
}

test.use({
  sharedExtension: { options: { contentScripts: "same-origin" }, beforeInstall: `(${loseMessagesOnCue})()` },
});

/** Makes calls whose messages are lost, stops the background once `isReady`, and gives how they settled. */
async function cutOff(driver, realm, { lose, calls, isReady }) {
  await realm.logins.count();
  await driver.background.evaluate((what) => void (globalThis.lose = what), lose);
  await realm.evaluate((list) => {
    globalThis.outcomes = Promise.allSettled(list.map(([method, ...args]) => globalThis.logins[method](...args)));
  }, calls);
  if (isReady) await expect.poll(isReady).toBe(true);
  await driver.stopBackground();
  return realm.evaluate(() => globalThis.outcomes);
}

for (const context of ["a page", "a content script"]) {
  test(`calls from ${context} wake a sleeping background, and keep their order while it starts`, async ({
    shared,
    site,
  }) => {
    const realm = await openContext(shared, site, context);
    // The first round has no port yet, and the second has one that closed.
    for (const username of ["alice", "bob"]) {
      const run = await shared.backgroundRun();
      await shared.stopBackground();
      const counts = await realm.evaluate(
        (login) => {
          const { logins } = globalThis;
          return Promise.all([logins.count(login), logins.create(login).then(() => "created"), logins.count(login)]);
        },
        loginAt(site.origin, username),
      );
      expect(counts).toEqual([0, "created", 1]);
      expect(await shared.backgroundRun()).not.toBe(run);
    }
  });

  for (const lose of ["calls", "answers"]) {
    test(`writes from ${context} whose ${lose} are lost to a restart take effect once`, async ({ shared, site }) => {
      const alice = await shared.logins.create(loginAt(site.origin, "alice"));
      const bob = await shared.logins.create(loginAt(site.origin, "bob"));
      const calls = [
        ["touch", alice.id],
        ["update", alice.id, { timesUsedIncrement: 10, password: "next" }],
        ["remove", bob.id],
        ["create", loginAt(site.origin, "carol")],
      ];
      const isReady = async () => (await shared.logins.count({ username: "carol" })) === (lose === "answers" ? 1 : 0);
      const outcomes = await cutOff(shared, await openContext(shared, site, context), { lose, calls, isReady });

      const stored = await shared.logins.search();
      expect(stored).toMatchObject([{ id: alice.id, timesUsed: 12, password: "next" }, { username: "carol" }]);
      expect(outcomes.map(({ status }) => status)).toEqual(Array(4).fill("fulfilled"));
      expect(outcomes[3].value).toEqual(stored[1]);
      expect(await shared.logins.getHistory(alice.id)).toHaveLength(1);
    });
  }

  test(`a stream of writes from ${context} through many restarts loses and repeats none`, async ({ shared, site }) => {
    const { id } = await shared.logins.create(loginAt(site.origin));
    const realm = await openContext(shared, site, context);
    await realm.evaluate((id) => {
      globalThis.touches = 0;
      const keepTouching = async () => {
        for (; !globalThis.isDone; globalThis.touches++) await globalThis.logins.touch(id);
      };
      globalThis.streams = Promise.all([keepTouching(), keepTouching(), keepTouching()]);
    }, id);
    const touches = () =>
      realm.evaluate(() => Promise.race([globalThis.streams, globalThis.touches]).then(() => globalThis.touches));
    for (let restarts = 0; restarts < 8; restarts++) {
      await shared.restartBackground();
      await expect.poll(touches, { intervals: [20] }).toBeGreaterThan((await touches()) + 3);
    }
    await realm.evaluate(() => {
      globalThis.isDone = true;
      return globalThis.streams;
    });
    expect((await shared.logins.get(id)).timesUsed).toBe(1 + (await touches()));
  });
}

test("an import whose answer is lost still reports what it did", async ({ shared }) => {
  const alice = await shared.logins.create(loginAt("https://a.example"));
  const rows = [loginAt("https://b.example"), { ...alice, password: "next" }, loginAt("nowhere")];
  const [{ value }] = await cutOff(shared, await shared.openPage(), {
    lose: "answers",
    calls: [["import", rows, { onConflict: "replace" }]],
    isReady: async () => (await shared.logins.count()) === 2,
  });
  const [added] = await shared.logins.search({ origin: "https://b.example" });
  expect(value.rows).toMatchObject([
    { result: "added", id: added.id },
    { result: "updated", id: alice.id },
    { result: "invalid", error: { field: "origin" } },
  ]);
});

for (const method of ["removeAll", "reset"]) {
  test(`a ${method} whose answer is lost settles, and spares what was written after it`, async ({ shared }) => {
    await shared.logins.create(loginAt("https://before.example"));
    const [outcome] = await cutOff(shared, await shared.openPage(), {
      lose: "answers",
      calls: [[method]],
      isReady: async () =>
        (await shared.logins.count()) === 0 && !!(await shared.logins.create(loginAt("https://after.example"))),
    });
    expect([undefined, "storage"]).toContain(outcome.reason?.code);
    expect(await shared.logins.search()).toMatchObject([{ origin: "https://after.example" }]);
  });
}

test("a write that failed before a restart is not applied after the writes that followed it", async ({ shared }) => {
  const alice = await shared.logins.create(loginAt("https://a.example"));
  const page = await shared.openPage();
  const calls = [
    ["create", loginAt("https://a.example")],
    ["remove", alice.id],
  ];
  const isReady = async () => (await shared.logins.count()) === 0;
  expect(await cutOff(shared, page, { lose: "answers", calls, isReady })).toMatchObject([
    { status: "rejected" },
    { status: "fulfilled" },
  ]);
  expect(await page.evaluate(async () => (await globalThis.outcomes)[0].reason.message)).toBe(CUT_OFF);
  expect(await shared.logins.count()).toBe(0);
});

test("a call made at the background's top level waits for the vault to open", async ({ launch }) => {
  const background =
    'globalThis.atStart = logins.store({ httpRealm: "API", username: "", password: crypto.randomUUID() })';
  const driver = await launch({ extension: { background } });
  const atStart = () => driver.background.evaluate(() => globalThis.atStart);
  const first = await atStart();
  await driver.restartBackground();
  expect((await atStart()).id).toBe(first.id);
  expect(await driver.logins.getHistory(first.id)).toMatchObject([{ password: first.password }]);
});
