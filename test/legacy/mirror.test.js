import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { loadXpcom } from "../../src/legacy/index.js";
import { LoginsError } from "../../src/logins/errors.js";
import { enterExtension } from "./context.js";

const login = (username, password = "pw") => ({
  origin: "https://example.com",
  httpRealm: "Staff",
  username,
  password,
});
const summary = (all) => all.map(({ username, password }) => `${username}:${password}`).sort();
const load = async () => (await loadXpcom()).Services.logins;
const diskFull = new LoginsError("storage", "The disk is full.");

test.each([
  ["addLogin", "create", [login("bob")], ["alice:pw", "bob:pw"]],
  ["modifyLogin", "update", [login("alice"), { password: "new" }], ["alice:new"]],
  ["removeLogin", "remove", [login("alice")], []],
  ["removeAllLogins", "removeAll", [], []],
])("a failed %s shows at once, is put back, and is logged though nobody awaits", async (method, call, args, shown) => {
  const { logins, logged } = enterExtension();
  await logins.create(login("alice"));
  const manager = await load();
  vi.spyOn(logins, call).mockRejectedValue(diskFull);
  manager[method](...args);
  expect(summary(manager.getAllLogins())).toEqual(shown);
  await vi.waitFor(() => expect(logged.mock.calls).toEqual([[expect.any(String), diskFull]]));
  expect(summary(manager.getAllLogins())).toEqual(["alice:pw"]);
});

test("a failed write to the never-save list is put back", async () => {
  const { logins } = enterExtension();
  const manager = await load();
  vi.spyOn(logins, "setSavingEnabled").mockRejectedValue(diskFull);
  await expect(manager.setLoginSavingEnabled("https://example.com", false)).rejects.toBe(diskFull);
  expect(manager.getAllDisabledHosts()).toEqual([]);
});

test("a write that loses a race rejects, and the mirror shows the winner", async () => {
  const { logins } = enterExtension();
  const manager = await load();
  void logins.create(login("alice", "winner"));
  await expect(manager.addLogin(login("alice", "loser"))).rejects.toMatchObject({ code: "duplicate" });
  expect(summary(manager.getAllLogins())).toEqual(["alice:winner"]);
});

test("changing a result does not change the mirror", async () => {
  enterExtension();
  const manager = await load();
  (await manager.addLogin(login("alice"))).password = manager.getAllLogins()[0].password = "changed";
  expect(summary(manager.getAllLogins())).toEqual(["alice:pw"]);
});

test("a lock empties the mirror and refuses writes, until an unlock fills it", async () => {
  const { logins } = enterExtension();
  await logins.protect({ mode: "password", password: "primary" });
  const manager = await load();
  manager.addLogin(login("alice"));
  manager.setLoginSavingEnabled("https://example.com", false);
  const state = () => [manager.isLoggedIn, summary(manager.getAllLogins()), manager.getAllDisabledHosts()];

  // A reading that is under way must not fill it again.
  await Promise.all([loadXpcom(), logins.lock()]);
  expect(state()).toEqual([false, [], []]);
  await loadXpcom();
  expect(state()).toEqual([false, [], []]);
  expect(() => manager.addLogin(login("bob"))).toThrow(expect.objectContaining({ code: "locked" }));
  expect(() => manager.setLoginSavingEnabled("https://example.com", true)).toThrow("Primary password locked");

  await logins.unlock({ password: "primary" });
  await manager.initializationPromise;
  expect(state()).toEqual([true, ["alice:pw"], ["https://example.com"]]);
});

test("a change that is stored while the vault is being read is not missed", async () => {
  const { logins } = enterExtension();
  const { id } = await logins.create(login("alice"));
  const [manager] = await Promise.all([load(), logins.remove(id), logins.create(login("bob"))]);
  expect(summary(manager.getAllLogins())).toEqual(["bob:pw"]);
});

test("a write whose event never comes still stays in the mirror", async () => {
  const { logins } = enterExtension();
  vi.spyOn(logins.onCreated, "addListener").mockImplementation(() => {});
  const manager = await load();
  await manager.addLogin(login("alice"));
  expect(summary(manager.getAllLogins())).toEqual(["alice:pw"]);
});

test("a vault that cannot be read fails the load, and the next load tries again", async () => {
  const { logins } = enterExtension();
  await logins.create(login("alice"));
  vi.spyOn(logins, "search").mockRejectedValueOnce(diskFull);
  await expect(loadXpcom()).rejects.toBe(diskFull);
  expect(summary((await load()).getAllLogins())).toEqual(["alice:pw"]);
});

test("after any race of its own and others' writes, the mirror equals the vault", async () => {
  const { logins } = enterExtension();
  const manager = await load();
  const pick = (name) => manager.getAllLogins().find(({ username }) => username === name);
  const steps = {
    add: (a, b) => manager.addLogin(login(a, b)),
    addMany: (a, b) => manager.addLogins([login(a, b), login(b, a)]),
    rename: (a, b) => manager.modifyLogin(pick(a), { username: b, guid: `${a}${b}` }),
    remove: (a) => manager.removeLogin(pick(a)),
    removeAll: () => manager.removeAllLogins(),
    reload: () => loadXpcom(),
    storeElsewhere: (a, b) => logins.store(login(a, b)),
    removeElsewhere: (a) => logins.remove(pick(a)?.guid),
  };
  const name = fc.constantFrom("a", "b", "c");
  const script = fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), name, name, fc.boolean()), {
    size: "medium",
  });
  const property = fc.asyncProperty(script, async (calls) => {
    const outcomes = [];
    for (const [step, a, b, shouldWait] of calls) {
      outcomes.push((async () => steps[step](a, b))().catch((error) => expect(error).toBeInstanceOf(LoginsError)));
      if (shouldWait && a === b) await outcomes.at(-1);
    }
    await Promise.all(outcomes);
    const byId = (all) => Object.fromEntries(all.map((l) => [l.guid ?? l.id, [l.username, l.password, l.timeCreated]]));
    expect(byId(manager.getAllLogins())).toEqual(byId(await logins.search()));
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
});
