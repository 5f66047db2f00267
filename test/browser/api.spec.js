import fc from "fast-check";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { DISPUTED, ORIGINS, REFUSED_BY_SOME, storedOrigins } from "../cases/origins.js";
import { casesFor, runCase } from "../cases/runner.js";
import { expect, test } from "../support/fixtures.js";
import { CONTEXTS, loginAt, openContext, openEveryContext } from "./contexts.js";

for (const context of ["the background", "a page"]) {
  test(`the behaviour cases pass in ${context}`, async ({ shared, site }) => {
    const { logins } = await openContext(shared, site, context);
    for (const testCase of casesFor("logins")) {
      await test.step(testCase.id, () => runCase(testCase, { logins }));
      await logins.removeAll();
    }
  });

  test(`import, queries and removeAll work in ${context}`, async ({ shared, site }) => {
    const { logins } = await openContext(shared, site, context);
    const alice = await logins.create(loginAt("https://a.example"));
    const rows = [alice, { ...alice, password: "new" }, loginAt("https://b.example", "Bob"), loginAt("nowhere")];
    const results = async (options) => (await logins.import(rows, options)).rows.map(({ result }) => result);
    expect(await results({ dryRun: true })).toEqual(["unchanged", "conflict", "added", "invalid"]);
    expect(await logins.search()).toEqual([alice]);
    expect(await results({ onConflict: "replace" })).toEqual(["unchanged", "updated", "added", "invalid"]);

    await logins.create(loginAt("https://c.example", "Ärne"));
    const names = async (query) => (await logins.search(query)).map(({ username }) => username);
    expect(await names()).toEqual(["alice", "Bob", "Ärne"]);
    expect(await names({ sortBy: "username", offset: 1, limit: 1 })).toEqual(["Ärne"]);
    expect(await names({ text: "B.EX" })).toEqual(["Bob"]);
    expect(await names({ password: "new" })).toEqual(["alice"]);
    expect(await logins.removeAll()).toBeUndefined();
    expect(await names()).toEqual([]);
  });
}

for (const context of CONTEXTS) {
  test(`a login goes through its whole life in ${context}`, async ({ shared, site }) => {
    const { logins } = await openContext(shared, site, context);
    const created = await logins.create(loginAt(`${site.origin}/sign-in?next=1`));
    expect(created).toMatchObject({ origin: site.origin, formActionOrigin: null, usernameField: "", timesUsed: 1 });
    expect(await logins.get(created.id)).toEqual(created);
    await expect(logins.create(loginAt(site.origin))).rejects.toMatchObject({
      code: "duplicate",
      existingId: created.id,
    });

    await logins.update(created.id, { ...created, password: "second" });
    await logins.store(loginAt(site.origin, "alice", { password: "third" }));
    const touched = await logins.touch(created.id);
    expect(touched).toMatchObject({ id: created.id, password: "third", timesUsed: 2 });
    expect((await logins.getHistory(created.id)).map(({ password }) => password)).toEqual(["second", created.password]);
    expect(await logins.search({ hostname: site.origin })).toEqual([touched]);

    await expect(logins.remove([created.id, "unknown"])).rejects.toMatchObject({ code: "notFound" });
    expect(await logins.count()).toBe(1);
    expect(await logins.remove([created.id])).toBeUndefined();
    expect(await logins.get(created.id)).toBeNull();
  });

  test(`the never-save list and the status work in ${context}`, async ({ shared, site }) => {
    const { logins } = await openContext(shared, site, context);
    await logins.setSavingEnabled(`${site.origin}/page`, false);
    expect([await logins.getSavingEnabled(site.origin), await logins.getDisabledOrigins()]).toEqual([
      false,
      [site.origin],
    ]);
    await logins.setSavingEnabled(site.origin, true);
    expect([await logins.getSavingEnabled(site.origin), await logins.getDisabledOrigins()]).toEqual([true, []]);
    expect(await logins.getStatus()).toEqual({
      state: "unlocked",
      protection: "device",
      hasPassword: false,
      passkeys: 0,
      damaged: false,
      copies: 2,
      sync: { state: "off", pending: 0, lastSynced: null, error: null },
      roaming: { state: "off", error: null, bytesUsed: 0 },
    });
  });

  test(`calls that are not awaited take effect in order in ${context}`, async ({ shared, site }) => {
    const realm = await openContext(shared, site, context);
    const seen = await realm.evaluate(async (login) => {
      const { logins } = globalThis;
      const reads = [];
      for (let round = 0; round < 30; round++) {
        // A long message must not be overtaken by the short ones after it.
        logins.store({ ...login, password: `${round} ${"x".repeat(round % 2 ? 0 : 60_000)}` });
        logins.create(login).catch(() => {});
        reads.push(logins.search({ origin: login.origin }));
      }
      return (await Promise.all(reads)).map(([{ password }]) => parseInt(password));
    }, loginAt(site.origin));
    expect(seen).toEqual([...Array(30).keys()]);
  });
}

test("a login with no origin is the extension's own, in a page as in the background", async ({ shared }) => {
  const own = await (await shared.openPage()).logins.create({ httpRealm: "API", username: "", password: "token" });
  expect(own.origin).toBe(`addon:${shared.extensionId}`);
  expect((await shared.logins.store({ httpRealm: "API", username: "", password: "next" })).id).toBe(own.id);
});

test("of 90 racing creates from three contexts one wins, and the rest are told its id", async ({ shared, site }) => {
  const realms = await openEveryContext(shared, site);
  const arm = (login) => {
    globalThis.race = new Promise((resolve) => {
      chrome.storage.onChanged.addListener(function onGo({ go }) {
        if (!go) return;
        chrome.storage.onChanged.removeListener(onGo);
        const create = (_, index) => globalThis.logins.create({ ...login, password: `password ${index}` });
        resolve(Promise.allSettled(Array.from({ length: 30 }, create)));
      });
    });
  };
  for (const realm of realms) await realm.evaluate(arm, loginAt(site.origin));
  await shared.background.evaluate(() => chrome.storage.local.set({ go: Math.random() }));
  const outcomes = (await Promise.all(realms.map((realm) => realm.evaluate(() => globalThis.race)))).flat();

  const winners = outcomes.flatMap(({ value }) => value ?? []);
  expect(winners).toHaveLength(1);
  expect(await shared.logins.search()).toEqual(winners);
  const refusal = expect.objectContaining({ code: "duplicate", existingId: winners[0].id });
  expect(outcomes.flatMap(({ reason }) => reason ?? [])).toEqual(Array(89).fill(refusal));
});

test("odd URLs get the origins in the table, as they do in Node", async ({ shared }) => {
  const urls = ORIGINS.map(([url]) => url);
  expect(await shared.background.evaluate(storedOrigins, urls)).toEqual(ORIGINS);
});

test("hosts that engines parse differently get the same origin as in Node", async ({ shared }) => {
  const inNode = await storedOrigins(DISPUTED, createMemoryLogins());
  expect(await shared.background.evaluate(storedOrigins, DISPUTED)).toEqual(inNode);
});

test("a host that some engines refuse never gets another origin, and its stored form is taken by all", async ({
  shared,
}) => {
  const urls = REFUSED_BY_SOME.flat();
  for (const origins of [
    await storedOrigins(urls, createMemoryLogins()),
    await shared.background.evaluate(storedOrigins, urls),
  ]) {
    const stored = new Map(origins);
    for (const [url, origin] of REFUSED_BY_SOME) {
      expect([null, origin]).toContain(stored.get(url));
      expect(stored.get(origin)).toBe(origin);
    }
  }
});

test("no seeded random URL gets one origin here and another in Node", async ({ shared }) => {
  const pieces = [
    ..."aZ019...-_:@/\\?#[]% \tüßẞςİ。１\u00ad\u200d",
    "0x",
    "255",
    "xn--",
    "%41",
    "%2e",
    "::",
    ":443",
    ".com",
  ];
  const rest = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 });
  const start = fc.constantFrom(
    "https://",
    "HTTP://",
    "https:",
    "ftp://",
    "http://[::",
    "chrome://",
    "moz-extension://",
  );
  const urls = fc.sample(fc.tuple(start, rest), { seed: 2017, numRuns: 1000 }).map((parts) => parts.join(""));
  const inNode = new Map(await storedOrigins(urls, createMemoryLogins()));
  const takenByBoth = (await shared.background.evaluate(storedOrigins, urls)).filter(
    ([url, origin]) => origin && inNode.get(url),
  );
  expect(takenByBoth).toEqual(takenByBoth.map(([url]) => [url, inNode.get(url)]));
  expect(takenByBoth.length).toBeGreaterThan(200);
});
