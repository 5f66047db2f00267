import { expect, test } from "vitest";
import { createReplica, numbered, outcome } from "./replica.js";

/** Makes each call, loses its answer in a restart, and sends it again as a page would. */
async function sentTwice(replica, calls) {
  const send = (again) =>
    Promise.all(
      calls.map(([method, ...args], index) =>
        outcome(replica.service.call(method, args, undefined, { client: "page", id: index + 1, oldest: 1, again })),
      ),
    );
  const first = await send(false);
  replica.restart();
  return [first, await send(true)];
}

test("writes that are sent again get their first answers, and are applied once", async () => {
  const replica = createReplica();
  const [used, removed] = await Promise.all(numbered(2).map((login) => replica.logins.create(login)));
  const [first, second] = await sentTwice(replica, [
    ["create", numbered(1, 5)[0]],
    ["touch", used.id],
    ["remove", removed.id],
    ["import", [...numbered(12, 10), {}, used, { ...used, password: "other" }]],
    ["setSavingEnabled", "https://a.example", false],
  ]);
  expect(first.filter(({ code }) => code)).toEqual([]);
  expect(second).toEqual(first);
  expect(await replica.logins.get(used.id)).toMatchObject({ timesUsed: 2 });
  expect(await replica.logins.count()).toBe(14);
});

test("a refused write is not applied on its second try, after a later one that would let it through", async () => {
  const replica = createReplica();
  const { id } = await replica.logins.create(numbered(1)[0]);
  const [first, second] = await sentTwice(replica, [
    ["create", numbered(1)[0]],
    ["remove", id],
  ]);
  expect([first[0], second[0]]).toEqual([{ code: "duplicate" }, { code: "storage" }]);
  expect(await replica.logins.count()).toBe(0);
});
