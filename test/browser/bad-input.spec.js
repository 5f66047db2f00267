import { expect, test } from "../support/fixtures.js";
import { CONTEXTS, loginAt, openContext } from "./contexts.js";

/** Runs in the browser, since most of these values could not be sent there. Gives the calls that went another way. */
async function misjudgedCalls(stored) {
  const { logins } = globalThis;
  const good = { origin: stored.origin, httpRealm: "Other", username: "bob", password: "hunter2" };
  const create = (fields) => logins.create({ ...good, ...fields });
  const loop = {};
  loop.self = loop;
  const calls = [
    ["invalid", "login", () => logins.create()],
    ["invalid", "login", () => logins.create(null)],
    ["invalid", "login", () => logins.create([good])],
    ["invalid", "colour", () => create({ colour: "red" })],
    ["invalid", "__proto__", () => create(JSON.parse('{"__proto__": {}}'))],
    ["invalid", "origin", () => create({ origin: undefined })],
    ["invalid", "origin", () => create({ origin: "example.com" })],
    ["invalid", "origin", () => create({ origin: new URL(good.origin) })],
    ["invalid", "username", () => create({ username: 7 })],
    ["invalid", "username", () => create({ username: 7n })],
    ["invalid", "username", () => create({ username: Symbol() })],
    ["invalid", "username", () => create({ username: loop })],
    ["invalid", "password", () => create({ password: "" })],
    ["invalid", "password", () => create({ password: "hunter2\ud800" })],
    ["invalid", "password", () => create({ password: new Uint8Array(4) })],
    ["invalid", "password", () => create({ password: { toJSON: () => "hunter2" } })],
    ["invalid", "usernameField", () => create({ usernameField() {} })],
    ["invalid", "timeCreated", () => create({ timeCreated: NaN })],
    ["invalid", "timeCreated", () => create({ timeCreated: new Date() })],
    ["invalid", "timesUsed", () => create({ timesUsed: Infinity })],
    ["invalid", "httpRealm", () => logins.store({ ...good, formActionOrigin: "" })],
    ["invalid", "changes", () => logins.update(stored.id)],
    ["invalid", "password", () => logins.update(stored.id, { username: "bob", password: null })],
    ["invalid", "timesUsedIncrement", () => logins.update(stored.id, { timesUsedIncrement: 0.5 })],
    ["invalid", "id", () => logins.get()],
    ["invalid", "id", () => logins.touch(stored)],
    ["invalid", "id", () => logins.remove()],
    ["invalid", "id", () => logins.remove([stored.id, undefined])],
    ["invalid", "origin", () => logins.search({ origin: undefined })],
    ["invalid", "origin", () => logins.count({ hostname: undefined })],
    ["invalid", "query", () => logins.search(good.origin)],
    ["invalid", "url", () => logins.search({ url: good.origin })],
    ["invalid", "username", () => logins.search({ username: /a/ })],
    ["invalid", "limit", () => logins.search({ limit: -1 })],
    ["invalid", "sortBy", () => logins.search({ sortBy: "password" })],
    ["invalid", "origin", () => logins.getSavingEnabled()],
    ["invalid", "enabled", () => logins.setSavingEnabled(good.origin)],
    ["limit", "password", () => create({ password: "x".repeat(65_537) })],
    ["limit", "password", () => logins.update(stored.id, { password: "x".repeat(65_537) })],
    ["limit", "password", () => create({ password: "x".repeat(9_000_000) })],
    ["limit", "username", () => create({ username: "x".repeat(8_193) })],
    ["limit", "httpRealm", () => create({ httpRealm: "x".repeat(8_193) })],
  ];
  const misjudged = [];
  for (const [code, field, call] of calls) {
    const never = new Promise((_, reject) => setTimeout(reject, 30_000, new Error("It did not settle")));
    never.catch(() => {});
    const error = await Promise.race([call(), never]).then(
      () => new Error("It was accepted"),
      (reason) => reason,
    );
    const isRight =
      error instanceof Error && error.name === "LoginsError" && error.code === code && error.field === field;
    if (!isRight || error.message.includes("hunter2")) misjudged.push(`${call}: ${error.code} ${error.field} ${error}`);
  }
  return misjudged;
}

for (const context of CONTEXTS) {
  test(`bad input from ${context} is refused with its field named, and changes nothing`, async ({ shared, site }) => {
    const stored = await shared.logins.create(loginAt(site.origin));
    const realm = await openContext(shared, site, context);
    expect(await realm.evaluate(misjudgedCalls, stored)).toEqual([]);
    expect(await realm.logins.search()).toEqual([stored]);
    expect(await shared.logins.getDisabledOrigins()).toEqual([]);
  });

  test(`text at the limits comes back unchanged in ${context}`, async ({ shared, site }) => {
    const realm = await openContext(shared, site, context);
    const isIntact = await realm.evaluate(async (origin) => {
      const { logins } = globalThis;
      const text = (length, first) => first + '😍"\\\u2028\u0001é\ufeff'.repeat(length / 8).slice(0, -1);
      const login = { origin, httpRealm: text(8_192, "r"), username: text(8_192, "u") };
      const passwords = Array.from("abcdefghijk", (first) => text(65_536, first));
      for (const password of passwords) await logins.store({ ...login, password });
      // With its history, this login takes several parts of a message.
      const [found] = await logins.search(login);
      const history = await logins.getHistory(found.id);
      return [found, ...history].map(({ password }) => password === passwords.pop() && password.length === 65_536);
    }, site.origin);
    expect(isIntact).toEqual(Array(11).fill(true));
  });
}

test("an import that would pass 200,000 logins is refused whole", async ({ shared }) => {
  const stored = await shared.logins.create(loginAt("https://a.example"));
  const tooMany = (await shared.openPage()).evaluate(() => {
    const row = (_, index) => ({ httpRealm: "", username: `${index}`, password: "p" });
    return globalThis.logins.import(Array.from({ length: 200_000 }, row)).then(() => "accepted");
  });
  await expect(tooMany).rejects.toMatchObject({ code: "limit", field: "logins" });
  expect(await shared.logins.search()).toEqual([stored]);
});

test("what a device vault without a host cannot do is unsupported, in a page as in the background", async ({
  shared,
}) => {
  for (const { logins } of [shared.background, await shared.openPage()]) {
    await expect(logins.lock()).rejects.toMatchObject({ code: "unsupported" });
    await expect(logins.sync()).rejects.toMatchObject({ code: "unsupported" });
    await expect(logins.protect({ mode: "none" })).rejects.toMatchObject({ code: "invalid", field: "mode" });
    await expect(logins.import("a.csv")).rejects.toMatchObject({ code: "invalid", field: "logins" });
    expect(await logins.unlock()).toBeUndefined();
  }
});
