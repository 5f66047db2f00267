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
  expect(replica.reads).toEqual(["header", "head", expect.stringMatching(/^page-/)]);
});

test("a create reads and writes one small page, even when all logins share an origin", async () => {
  const replica = createReplica();
  const sameOrigin = (login) => ({ ...login, origin: "https://one.example" });
  await replica.logins.import(numbered(5000).map(sameOrigin));
  replica.restart();
  replica.reads = [];
  await replica.logins.create(sameOrigin(numbered(1, 5000)[0]));
  expect(replica.reads).toHaveLength(3);
  expect(replica.writes.at(-1)).toHaveLength(2);
  for (const name of replica.rowNames("page-")) expect(replica.stored.get(name).data.byteLength).toBeLessThan(65_536);
});

test("concurrent creates share one small transaction, and a refused one does not disturb the rest", async () => {
  const replica = createReplica();
  await replica.logins.import(numbered(5000));
  replica.writes = [];
  const logins = numbered(5000).flatMap((login, index) => (index % 50 ? [] : { ...login, username: "other" }));
  const results = await Promise.all([...logins, logins[0]].map((login) => outcome(replica.logins.create(login))));
  expect(results.filter(({ code }) => code)).toEqual([{ code: "duplicate" }]);
  expect(replica.writes.map((names) => names.length)).toEqual([2]);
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
