import { expect, test } from "../support/fixtures.js";
import { CONTEXTS, loginAt, openContext, openEveryContext } from "./contexts.js";

async function recordAll(realms, events) {
  const recordings = [];
  for (const realm of realms) recordings.push(await realm.recordEvents(events));
  return recordings;
}

test("every context hears of each change once and in order, whichever context made it", async ({ shared, site }) => {
  const realms = await openEveryContext(shared, site);
  const recordings = await recordAll(realms);
  const expected = [];
  for (const { logins } of realms) {
    const created = await logins.create(loginAt(site.origin));
    await logins.create(loginAt(site.origin)).catch(() => {});
    await logins.update(created.id, {});
    const changed = await logins.update(created.id, { password: "next" });
    await logins.remove(created.id);
    expected.push(["onCreated", created], ["onChanged", changed, created], ["onRemoved", changed]);
  }
  for (const events of recordings) await expect.poll(events).toEqual(expected);
});

test("import and removeAll tell of each login, and a dry run of none", async ({ shared, site }) => {
  const recordings = await recordAll(await openEveryContext(shared, site));
  await shared.logins.import([loginAt(site.origin, "nobody")], { dryRun: true });
  await shared.logins.import([loginAt(site.origin, "alice"), loginAt(site.origin, "bob")]);
  const imported = await shared.logins.search();
  await shared.logins.removeAll();
  const expected = ["onCreated", "onRemoved"].flatMap((event) => imported.map((login) => [event, login]));
  for (const events of recordings) await expect.poll(events).toEqual(expected);
});

test("every context hears of a change of status", async ({ shared, site }) => {
  const recordings = await recordAll(await openEveryContext(shared, site));
  await shared.logins.protect({ mode: "password", password: "primary" });
  await shared.logins.lock();
  const expected = ["unlocked", "locked"].map((state) => ["onStatusChanged", { state, protection: "password" }]);
  for (const events of recordings) await expect.poll(events).toMatchObject(expected);
});

test("idle listeners go on hearing after each restart, and do not wake the background", async ({ shared, site }) => {
  const [, ...listeners] = await openEveryContext(shared, site);
  const recordings = await recordAll(listeners);
  const expected = [];
  for (const username of ["alice", "bob", "carol"]) {
    await shared.stopBackground();
    for (const events of recordings) await events();
    expect(await shared.isBackgroundRunning()).toBe(false);
    expected.push(["onCreated", await shared.logins.create(loginAt(site.origin, username))]);
    for (const events of recordings) await expect.poll(events).toEqual(expected);
  }
});

test("a listener added while the background sleeps hears of what follows, and of nothing earlier", async ({
  shared,
  site,
}) => {
  const page = await shared.openPage();
  await shared.logins.create(loginAt(site.origin, "earlier"));
  await shared.stopBackground();
  await page.evaluate(() => {
    globalThis.heard = [];
    globalThis.logins.onCreated.addListener(({ username }) => globalThis.heard.push(username));
  });
  await shared.logins.create(loginAt(site.origin, "later"));
  await expect.poll(() => page.evaluate(() => globalThis.heard)).toEqual(["later"]);
});

for (const context of CONTEXTS) {
  test(`a listener in ${context} that fails, meddles or is removed disturbs no other`, async ({ shared, site }) => {
    const realm = await openContext(shared, site, context);
    const outcome = await realm.evaluate(
      async (login) => {
        const { logins } = globalThis;
        const heard = [];
        const removed = () => heard.push("the removed listener");
        let finish;
        const found = new Promise((resolve) => (finish = resolve));
        const listeners = [
          removed,
          () => JSON.parse("{"),
          () => Promise.reject(new Error("A listener failed")),
          (created) => (created.password = "meddled"),
          (created) => heard.push(created.password),
          (created) => finish(logins.get(created.id)),
        ];
        for (const listener of listeners) logins.onCreated.addListener(listener);
        logins.onCreated.removeListener(removed);
        const has = listeners.slice(0, 2).map((listener) => logins.onCreated.hasListener(listener));
        const passwords = [(await logins.create(login)).password, (await found).password];
        for (const listener of listeners) logins.onCreated.removeListener(listener);
        return { has, heard, passwords };
      },
      loginAt(site.origin, "alice", { password: "right" }),
    );
    expect(outcome).toEqual({ has: [false, true], heard: ["right"], passwords: ["right", "right"] });
  });
}
