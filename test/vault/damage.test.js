import { describe, expect, test } from "vitest";
import { createChain } from "../sync/chain.js";
import { createReplica, numbered, outcome } from "./replica.js";

const COUNT = 1500;

/** A vault with several pages and a patch row. `before` has its rows from before the last changes. */
async function filled(chain) {
  const replica = createReplica();
  await replica.logins.import(numbered(COUNT));
  if (chain) await replica.sync(chain.request);
  const before = new Map(replica.stored);
  const touchAll = async (text) =>
    Promise.all((await replica.logins.search({ text })).map(({ id }) => replica.logins.touch(id)));
  // So many changes are written as whole pages, and so few as a patch.
  await touchAll("0.");
  await touchAll("77.");
  await replica.fold();
  await touchAll("999.");
  if (chain) await replica.sync(chain.request);
  return { replica, before, all: await replica.dump() };
}

const DAMAGE = {
  "a page with a flipped bit": (replica) => replica.flipByte("page-6"),
  "a missing page": (replica) => replica.stored.delete("page-6"),
  "a stale page": (replica, before) => replica.stored.set("page-6", before.get("page-6")),
  "a page that is no row": (replica) => replica.stored.set("page-6", "text"),
  "two swapped pages"({ stored }) {
    const first = stored.get("page-6");
    stored.set("page-6", stored.get("page-7")).set("page-7", first);
  },
  "a damaged patch": (replica) => replica.flipByte(replica.rowNames("patch-")[0]),
};
const HEAD_DAMAGE = {
  "a damaged head": (replica) => replica.flipByte("head"),
  "a missing head": (replica) => replica.stored.delete("head"),
  "a stale head": (replica, before) => replica.stored.set("head", before.get("head")),
};

describe.each(Object.entries({ ...DAMAGE, ...HEAD_DAMAGE }))("%s", (name, damage) => {
  test("is reported, never reads as none found, and is not overwritten", async () => {
    const { replica, before, all } = await filled();
    damage(replica, before);
    replica.restart();
    const { logins } = replica;
    const rows = new Map(replica.stored);
    expect((await logins.getStatus()).damaged).toBe(true);

    const unreadable = [];
    for (const { history, ...login } of all) {
      const { code, value } = await outcome(logins.search({ origin: login.origin }));
      if (code) unreadable.push(login);
      expect(code ?? value).toEqual(code ? "corrupt" : [login]);
    }
    expect(unreadable.length).toBeGreaterThan(0);
    if (name.includes("page")) expect(unreadable.length).toBeLessThan(COUNT / 3);
    expect((await logins.search({ skipDamaged: true })).length).toBeGreaterThanOrEqual(
      name.includes("page") ? COUNT - unreadable.length : COUNT,
    );

    const [lost] = unreadable;
    for (const call of [
      logins.search(),
      logins.count(),
      logins.get(lost.id),
      logins.create({ ...lost, id: undefined }),
      logins.import([...numbered(1, 9999), lost]),
      logins.removeAll(),
      logins.protect({ mode: "device" }),
    ].map(outcome)) {
      expect(await call).toEqual({ code: "corrupt" });
    }
    expect(replica.stored).toEqual(rows);

    await logins.reset();
    expect(await logins.search()).toEqual([]);
    expect((await logins.getStatus()).damaged).toBe(false);
  });

  test("is repaired from the host, with nothing sent as a removal", async () => {
    const chain = createChain();
    const { replica, before, all } = await filled(chain);
    const unsynced = await replica.logins.create(numbered(1, 9999)[0]);
    damage(replica, before);
    replica.restart();
    await replica.logins.getStatus();
    await replica.sync(chain.request);
    replica.restart();
    expect((await replica.logins.getStatus()).damaged).toBe(false);
    expect((await replica.dump()).filter(({ id }) => id !== unsynced.id)).toEqual(all);
    expect(await replica.logins.get(unsynced.id)).toEqual(unsynced);
    expect(chain.commits.flatMap(({ removed }) => removed)).toEqual([]);
  });

  test("stays reported when the host has nothing to repair it with", async () => {
    const chain = createChain();
    const { replica, before } = await filled();
    damage(replica, before);
    replica.restart();
    expect(await outcome(replica.sync(chain.request))).toEqual({ code: "corrupt" });
    expect(chain.commits).toEqual([]);
  });
});

test.each([
  ["damaged", (replica) => replica.flipByte("journal")],
  ["missing", (replica) => replica.stored.delete("journal")],
  ["from before the last fold", (replica, before) => replica.stored.set("journal", before.get("journal"))],
])("a journal that is %s is reported, and the pages can be read out", async (_, damage) => {
  const { replica, before } = await filled();
  damage(replica, before);
  replica.restart();
  const rows = new Map(replica.stored);
  expect(await outcome(replica.logins.search({ origin: "https://site1.example" }))).toEqual({ code: "corrupt" });
  expect(await replica.logins.count({ skipDamaged: true })).toBe(COUNT);
  expect(replica.stored).toEqual(rows);
});

test("a damaged index of ids costs nothing but time", async () => {
  const { replica, all } = await filled();
  replica.flipByte("ids");
  replica.restart();
  expect(await replica.logins.get(all[7].id)).toMatchObject({ password: all[7].password });
  expect((await replica.logins.getStatus()).damaged).toBe(false);
});

test("a change that was lost with its page is not sent as a removal, and the damaged row is kept", async () => {
  const chain = createChain();
  const replica = createReplica();
  const login = await replica.logins.create(numbered(1)[0]);
  await replica.sync(chain.request);
  await replica.logins.update(login.id, { password: "unsynced" });
  await replica.fold();
  replica.flipByte("page-1");
  const damagedRow = replica.stored.get("page-1");
  replica.restart();
  await replica.sync(chain.request);
  expect(await replica.logins.search()).toEqual([login]);
  expect(replica.rowNames("damaged-").map((name) => replica.stored.get(name))).toEqual([damagedRow]);
});

test("changes that wait for the host survive damage to the list of them", async () => {
  const chain = createChain();
  const replica = createReplica();
  const { id } = await replica.logins.create({ ...numbered(1)[0], timePasswordChanged: 1 });
  await replica.sync(chain.request);
  await replica.logins.update(id, { password: "unsynced" });
  await replica.fold();
  replica.flipByte("page-2");
  replica.restart();
  await replica.sync(chain.request);
  expect(chain.state().get(id).password).toBe("unsynced");
});

test("the other pages still take writes beside a damaged one", async () => {
  const { replica } = await filled();
  replica.flipByte("page-6");
  const damagedRow = replica.stored.get("page-6");
  replica.restart();
  await replica.logins.getStatus();
  const created = await replica.logins.create(numbered(1, 9999)[0]);
  await replica.fold();
  replica.restart();
  expect(await replica.logins.search({ origin: created.origin })).toEqual([created]);
  expect(replica.stored.get("page-6")).toBe(damagedRow);
});

test.each([
  ["every row", (stored) => stored.clear()],
  ["the header", (stored) => stored.delete("header")],
])("a vault without %s is corrupt, not a first run", async (_, damage) => {
  const replica = createReplica();
  await replica.logins.create(numbered(1)[0]);
  damage(replica.stored);
  replica.restart();
  replica.writes = [];
  for (const call of [replica.logins.search(), replica.logins.protect({ mode: "device" })].map(outcome)) {
    expect(await call).toEqual({ code: "corrupt" });
  }
  expect(await replica.logins.getStatus()).toMatchObject({ damaged: true });
  expect(replica.writes).toEqual([]);
});
