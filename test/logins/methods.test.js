import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { createReplica } from "../vault/replica.js";

const LOGIN = { origin: "https://a.example", formActionOrigin: "", username: "ann", password: "first" };
const passwords = (logins) => logins.map(({ password }) => password);
let logins;

beforeEach(() => {
  logins = createMemoryLogins({ addonId: "demo" });
});
afterEach(() => vi.useRealTimers());

describe("input", () => {
  test("with no origin key a login is the extension's own, but an undefined origin is refused", async () => {
    const own = { httpRealm: "api", username: "", password: "token" };
    expect(await logins.create(own)).toMatchObject({ origin: "addon:demo", usernameField: "" });
    await expect(logins.create({ ...own, origin: undefined })).rejects.toMatchObject({ field: "origin" });
  });

  test("the older field names are accepted, unless they contradict the newer", async () => {
    const { origin, formActionOrigin, ...rest } = LOGIN;
    const { id } = await logins.create({ ...rest, hostname: origin, formSubmitURL: formActionOrigin });
    expect(await logins.search({ hostname: `${origin}/page` })).toMatchObject([{ id, origin }]);
    await expect(logins.create({ ...LOGIN, hostname: "https://b.example" })).rejects.toMatchObject({ field: "origin" });
  });

  test("changing an argument after the call, or a result, changes nothing stored", async () => {
    const input = { ...LOGIN };
    const created = logins.create(input);
    input.password = "changed";
    (await created).password = "changed";
    expect(passwords(await logins.search())).toEqual(["first"]);
  });

  test.each([[new URL("https://a.example")], [new Map()], ["https://a.example"], [null], [{ id: undefined }]])(
    "the query %o is invalid, rather than matching everything",
    (query) => expect(logins.search(query)).rejects.toMatchObject({ code: "invalid" }),
  );

  test("a tab without an origin finds nothing", async () => {
    await logins.create(LOGIN);
    expect(await logins.search({ origin: "about:blank" })).toEqual([]);
    expect(await logins.search({ origin: "about:blank", acceptDifferentSubdomains: true })).toEqual([]);
  });
});

describe("update and store", () => {
  test("spreading a login into its update moves timePasswordChanged, and another time is kept", async () => {
    vi.useFakeTimers({ now: 5000 });
    const login = await logins.create({ ...LOGIN, timePasswordChanged: 1 });
    expect(await logins.update(login.id, { ...login, password: "second" })).toMatchObject({
      timePasswordChanged: 5000,
    });
    const third = await logins.update(login.id, { password: "third", timePasswordChanged: 7 });
    expect(third.timePasswordChanged).toBe(7);
  });

  test("the history holds the last ten passwords, newest first", async () => {
    const { id } = await logins.create(LOGIN);
    for (let n = 1; n <= 12; n++) await logins.update(id, { password: `${n}` });
    expect(passwords(await logins.getHistory(id))).toEqual(["11", "10", "9", "8", "7", "6", "5", "4", "3", "2"]);
  });

  test("store updates the login with that key and keeps the fields that it leaves out", async () => {
    const { id } = await logins.store({ ...LOGIN, usernameField: "mail" });
    const stored = await logins.store({ ...LOGIN, formActionOrigin: "https://x.example", password: "second" });
    expect(stored).toMatchObject({ id, usernameField: "mail", formActionOrigin: "", password: "second" });
  });

  test("store does not choose between two logins that a blank action meets", async () => {
    for (const formActionOrigin of ["https://x.example", "https://y.example"]) {
      await logins.create({ ...LOGIN, formActionOrigin });
    }
    await expect(logins.store({ ...LOGIN, password: "second" })).rejects.toMatchObject({ code: "duplicate" });
  });

  test("store with a stored login's id updates that login, key and all", async () => {
    const login = await logins.create({ ...LOGIN, usernameField: "mail" });
    const moved = { ...login, origin: "https://b.example", username: "anne" };
    expect(await logins.store(moved)).toEqual(moved);
    const asRealm = await logins.store({ id: login.id, httpRealm: "Staff", username: "anne", password: "second" });
    expect(asRealm).toMatchObject({ id: login.id, origin: moved.origin, httpRealm: "Staff", formActionOrigin: null });
    expect(await logins.search()).toEqual([asRealm]);
    expect(passwords(await logins.getHistory(login.id))).toEqual(["first"]);
  });

  test("store does not move a login onto another's key, and an unknown id gives way to the key", async () => {
    const [ann, bob] = [await logins.create(LOGIN), await logins.create({ ...LOGIN, username: "bob" })];
    await expect(logins.store({ ...ann, username: "bob" })).rejects.toMatchObject({ existingId: bob.id });
    expect(await logins.search()).toEqual([ann, bob]);
    expect(await logins.store({ ...LOGIN, id: "unknown", password: "second" })).toMatchObject({ id: ann.id });
  });

  test("storing an unchanged login is an edit for sync, and no event", async () => {
    const { logins, service } = createReplica();
    const login = await logins.store(LOGIN);
    const edits = [];
    const onChanged = vi.fn();
    service.queue.beforeCommit.push((_, changes) => void edits.push(...changes));
    logins.onChanged.addListener(onChanged);
    expect([await logins.store(LOGIN), await logins.store(login)]).toEqual([login, login]);
    expect(edits).toMatchObject([
      [login, login],
      [login, login],
    ]);
    expect(onChanged).not.toHaveBeenCalled();
  });

  test("remove takes logins, by their id or else their key, mixed with ids", async () => {
    await logins.import(["a", "b", "c", "d"].map((username) => ({ ...LOGIN, username })));
    const [a, b, c, d] = await logins.search();
    await logins.remove({ ...a, username: "renamed since" });
    await expect(logins.remove([b, a])).rejects.toMatchObject({ code: "notFound" });
    await expect(logins.remove({ ...LOGIN, username: "e" })).rejects.toMatchObject({ code: "notFound" });
    for (const vague of [{}, { origin: d.origin }, { ...d, id: undefined }]) {
      await expect(logins.remove(vague)).rejects.toMatchObject({ code: "invalid" });
    }
    await logins.remove([b, b.id, { ...LOGIN, username: c.username }]);
    expect(await logins.search()).toEqual([d]);
  });

  test("a login can take a new id, but not another's", async () => {
    const [first, second] = [await logins.create(LOGIN), await logins.create({ ...LOGIN, username: "bob" })];
    await expect(logins.update(first.id, { id: second.id })).rejects.toMatchObject({ existingId: second.id });
    await logins.update(first.id, { id: "new" });
    expect([await logins.get(first.id), await logins.get("new")]).toEqual([null, { ...first, id: "new" }]);
  });
});

describe("import", () => {
  test.each([
    ["skip", 9, "conflict", "first"],
    ["replace", 1, "updated", "second"],
    ["newer", 9, "updated", "second"],
    ["newer", 5, "conflict", "first"],
    ["newer", undefined, "conflict", "first"],
  ])("under %s, a row changed at %s is %s", async (onConflict, timePasswordChanged, result, password) => {
    const { id } = await logins.create({ ...LOGIN, timePasswordChanged: 5 });
    const report = await logins.import([{ ...LOGIN, password: "second", timePasswordChanged }], { onConflict });
    expect(report).toEqual({ rows: [{ result, id }] });
    expect(passwords(await logins.search())).toEqual([password]);
  });

  test("a dry run reports what the import then does, and writes nothing", async () => {
    const rows = [{ ...LOGIN, password: "" }, LOGIN, LOGIN, { ...LOGIN, password: "second" }];
    const results = async (options) => (await logins.import(rows, options)).rows.map(({ result }) => result);
    const onCreated = vi.fn();
    logins.onCreated.addListener(onCreated);
    expect(await results({ dryRun: true })).toEqual(["invalid", "added", "unchanged", "conflict"]);
    expect([await logins.count(), onCreated.mock.calls.length]).toEqual([0, 0]);
    expect(await results()).toEqual(["invalid", "added", "unchanged", "conflict"]);
    expect([await logins.count(), onCreated.mock.calls.length]).toEqual([1, 1]);
  });
});

describe("search", () => {
  test("logins of one millisecond come in the order of their creation, also after an edit", async () => {
    const names = ["m", "z", "a"];
    const { rows } = await logins.import(names.map((username) => ({ ...LOGIN, username, password: username })));
    await logins.update(rows[0].id, { origin: "https://z.example" });
    expect(passwords(await logins.search())).toEqual(names);
  });

  test("text, sortBy, offset and limit apply in that order", async () => {
    const names = ["Carl", "anna", "Bea", "Otto"];
    await logins.import(
      names.map((username, n) => ({
        ...LOGIN,
        origin: "https://x.test",
        username,
        password: username,
        timeLastUsed: n,
      })),
    );
    const query = { text: "A", sortBy: "username", offset: 1, limit: 5 };
    expect(passwords(await logins.search(query))).toEqual(["Bea", "Carl"]);
    expect(await logins.count(query)).toBe(2);
    expect(passwords(await logins.search({ sortBy: "timeLastUsed", limit: 1 }))).toEqual(["Otto"]);
  });

  test("an origin does not match a longer one that starts with it", async () => {
    await logins.create({ ...LOGIN, origin: "https://a.example.org" });
    await logins.create({ ...LOGIN, origin: "https://a.example:8443" });
    expect(await logins.search({ origin: "https://a.example" })).toEqual([]);
  });
});
