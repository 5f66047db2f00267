import { expect, test } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { createReplica, numbered, outcome } from "./replica.js";

test("a first lookup reads one page of many", async () => {
  const replica = createReplica();
  await replica.logins.import(numbered(5000));
  replica.restart();
  replica.reads = [];
  expect(await replica.logins.count({ origin: "https://site2500.example" })).toBe(1);
  expect(replica.rowNames("page-").length).toBeGreaterThan(20);
  expect(replica.reads).toEqual(["header", "head", "journal", expect.stringMatching(/^page-/)]);
});

test("a first lookup by id reads the index and one page, and for an unknown id no page", async () => {
  const replica = createReplica();
  const { rows } = await replica.logins.import(numbered(5000).map((login, index) => ({ ...login, id: `id${index}` })));
  replica.restart();
  replica.reads = [];
  expect(await replica.logins.get("unknown")).toBeNull();
  expect(await replica.logins.get(rows[2500].id)).toMatchObject({ username: "user2500" });
  expect(replica.reads).toEqual(["header", "head", "journal", "ids", expect.stringMatching(/^page-/)]);
});

test("logins that are created one by one are all found by id from cold, through folds and patches", async () => {
  const replica = createReplica();
  await replica.logins.import(numbered(5000));
  const created = [];
  for (const login of numbered(600).map((_, index) => numbered(1, (index * 37) % 5000)[0])) {
    created.push(await replica.logins.create({ ...login, username: "second" }));
    if (created.length % 100 === 0) replica.restart();
  }
  expect(replica.rowNames("patch-").length).toBeGreaterThan(0);
  for (const login of created.filter((_, index) => index % 7 === 0)) {
    replica.restart();
    expect(await replica.logins.get(login.id)).toEqual(login);
  }
});

test("a create reads one small page and writes only the journal, even when all logins share an origin", async () => {
  const replica = createReplica();
  const sameOrigin = (login) => ({ ...login, origin: "https://one.example" });
  await replica.logins.import(numbered(5000).map(sameOrigin));
  replica.restart();
  replica.reads = [];
  await replica.logins.create(sameOrigin(numbered(1, 5000)[0]));
  expect(replica.reads).toHaveLength(4);
  expect(replica.writes.at(-1)).toEqual(["journal"]);
  for (const name of replica.rowNames("page-")) expect(replica.stored.get(name).data.byteLength).toBeLessThan(65_536);
});

test("concurrent creates share one small transaction, and a refused one does not disturb the rest", async () => {
  const replica = createReplica();
  await replica.logins.import(numbered(5000));
  replica.writes = [];
  const logins = numbered(5000).flatMap((login, index) => (index % 50 ? [] : { ...login, username: "other" }));
  const results = await Promise.all([...logins, logins[0]].map((login) => outcome(replica.logins.create(login))));
  expect(results.filter(({ code }) => code)).toEqual([{ code: "duplicate" }]);
  expect(replica.writes).toHaveLength(1);
  expect(replica.writes[0].filter((name) => name.startsWith("page-"))).toEqual([]);
  replica.restart();
  expect(await replica.logins.count()).toBe(5100);
});

test("a full vault refuses one more login, and an import that would pass the limit writes nothing", async () => {
  const logins = createMemoryLogins();
  await logins.import(numbered(199_999));
  await expect(logins.import(numbered(2, 300_000))).rejects.toMatchObject({ code: "limit", field: "logins" });
  await logins.create(numbered(1, 300_000)[0]);
  await expect(logins.create(numbered(1, 300_001)[0])).rejects.toMatchObject({ code: "limit", field: "logins" });
});

test("a lookup by origin sees each change to its page, and none that was taken back", async () => {
  const logins = createMemoryLogins();
  const at = (name) => ({ ...numbered(1)[0], origin: `https://${name}` });
  const names = ["a.example", "b.example", "b.example.org", "c.example"];
  const counts = () => Promise.all(names.map((name) => logins.count({ origin: at(name).origin })));
  expect(await counts()).toEqual([0, 0, 0, 0]);
  const { id } = await logins.create(at("b.example"));
  expect(await counts()).toEqual([0, 1, 0, 0]);
  await logins.import(names.map(at), { dryRun: true });
  expect(await counts()).toEqual([0, 1, 0, 0]);
  await logins.import(names.map(at));
  expect(await counts()).toEqual([1, 1, 1, 1]);
  await logins.remove(id);
  expect(await counts()).toEqual([1, 0, 1, 1]);
});
