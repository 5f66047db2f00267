import fc from "fast-check";
import { expect, test } from "vitest";
import { createReplica, numbered } from "./replica.js";

const COUNT = 3000;

async function filled(count = COUNT) {
  const replica = createReplica();
  await replica.logins.import(numbered(count).map((login, index) => ({ ...login, id: `id${index}` })));
  return replica;
}

/** Also gives the number of pages that were read for it. */
async function getFromCold(replica, id) {
  replica.restart();
  replica.reads = [];
  const login = await replica.logins.get(id);
  return { login, pages: replica.reads.filter((name) => name.startsWith("page-")).length };
}

const site = fc.nat(COUNT - 1);
const step = fc.oneof(
  // Enough in one place to split a page, or few enough for a patch.
  fc.record({ kind: fc.constant("add"), site, count: fc.constantFrom(1, 5, 30, 200) }),
  fc.record({ kind: fc.constantFrom("move", "rename", "remove"), site, to: site }),
  fc.record({ kind: fc.constantFrom("fold", "fold", "restart", "loseIndex") }),
);

async function simulate(steps) {
  const replica = await filled();
  const origins = new Map(numbered(COUNT).map(({ origin }, index) => [`id${index}`, origin]));
  const touched = new Set(["id0"]);
  let isIndexWhole = true;
  for (const [turn, { kind, site, to, count }] of steps.entries()) {
    const id = `id${site}`;
    const fresh = `new${turn}`;
    if (kind === "add") {
      const added = numbered(count).map((login, index) => ({
        ...login,
        id: `${fresh}-${index}`,
        origin: `https://site${site}.${fresh}.example`,
      }));
      await replica.logins.import(added);
      for (const login of added) origins.set(login.id, login.origin);
      touched.add(added[0].id).add(added.at(-1).id).add(id);
    } else if (kind === "fold" || kind === "restart") await replica[kind]();
    else if (kind === "loseIndex") isIndexWhole = !replica.stored.delete("ids") && isIndexWhole;
    else if (origins.delete(id)) {
      const changes = { id: kind === "rename" ? fresh : id, origin: `https://site${to}.${fresh}.example` };
      if (kind === "remove") await replica.logins.remove(id);
      else origins.set(changes.id, (await replica.logins.update(id, changes)).origin);
      touched.add(id).add(changes.id);
    }
  }
  await replica.fold();
  for (const id of touched) {
    const { login, pages } = await getFromCold(replica, id);
    expect(login?.origin).toBe(origins.get(id));
    if (isIndexWhole) expect(pages).toBeLessThanOrEqual(3);
  }
}

test("after any changes, folds and restarts, an id is found from cold in a few pages", () =>
  fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), simulate), { seed: 5, numRuns: 20 }));

test("most folds of a large vault neither read nor write the index's row, and the head stays small", async () => {
  const replica = await filled(20_000);
  const headLength = () => replica.stored.get("head").data.byteLength;
  const before = headLength();
  replica.restart();
  replica.reads = [];
  replica.writes = [];
  for (let index = 0; index < 1500; index++) {
    await replica.logins.create({ ...numbered(1, (index * 37) % 20_000)[0], username: "second" });
    expect(headLength()).toBeLessThan(4 * before);
  }
  const writesOf = (name) => replica.writes.filter((names) => names.includes(name)).length;
  expect(writesOf("ids")).toBeGreaterThan(0);
  expect(writesOf("ids")).toBeLessThan(writesOf("head") / 5);
  expect(replica.reads.filter((name) => name === "ids")).toHaveLength(1);
});

test("an id that a repair brings back from a stale page is found", async () => {
  const replica = await filled();
  const stale = replica.stored.get("page-1");
  await replica.logins.remove("id0");
  await replica.logins.import(numbered(500, COUNT).map((login) => ({ ...login, origin: "https://z.example" })));
  replica.stored.set("page-1", stale);
  replica.restart();
  await replica.service.queue.run(({ store }) => store.acceptDamage());
  expect((await getFromCold(replica, "id0")).login).toMatchObject({ username: "user0" });
});
