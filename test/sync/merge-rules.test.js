import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createReplica } from "../vault/replica.js";
import { createChain } from "./chain.js";

const LOGIN = { origin: "https://a.example", formActionOrigin: "", username: "ann", password: "first" };
let a, b, chain, id;

const at = (time) => vi.spyOn(Date, "now").mockReturnValue(time);
const summary = (logins) =>
  logins
    .map((login) => [login.origin, login.username, login.password, ...login.history.map((old) => old.password)])
    .sort();

async function converge(order = [a, b]) {
  for (const replica of [...order, ...order]) await replica.sync(chain.request);
  expect(await b.dump()).toEqual(await a.dump());
  return a.dump();
}

beforeEach(async () => {
  [a, b, chain] = [createReplica(), createReplica(), createChain()];
  at(1000);
  ({ id } = await a.logins.create(LOGIN));
  await converge();
});
afterEach(() => vi.restoreAllMocks());

for (const [name, order] of [
  ["the first replica syncs first", () => [a, b]],
  ["the second replica syncs first", () => [b, a]],
]) {
  test(`edits of different fields are both kept, and uses add up, when ${name}`, async () => {
    await a.logins.update(id, { usernameField: "mail", timesUsedIncrement: 2 });
    await b.logins.update(id, { username: "anna", timesUsedIncrement: 3 });
    expect(await converge(order())).toMatchObject([{ id, usernameField: "mail", username: "anna", timesUsed: 6 }]);
  });

  test(`the later of two passwords wins and the other goes into the history, when ${name}`, async () => {
    at(3000);
    await a.logins.update(id, { password: "later" });
    at(2000);
    await b.logins.update(id, { password: "earlier" });
    expect(summary(await converge(order()))).toEqual([["https://a.example", "ann", "later", "earlier", "first"]]);
  });

  test(`a new key on one side and a new password on the other give two logins, when ${name}`, async () => {
    await a.logins.update(id, { origin: "https://b.example" });
    await b.logins.update(id, { password: "second" });
    expect(summary(await converge(order()))).toEqual([
      ["https://a.example", "ann", "second", "first"],
      ["https://b.example", "ann", "first"],
    ]);
  });

  test(`an edit beats a removal, when ${name}`, async () => {
    await a.logins.update(id, { passwordField: "secret" });
    at(9000);
    await b.logins.remove(id);
    expect(await converge(order())).toMatchObject([{ id, passwordField: "secret" }]);
  });

  test(`creating a removed id again, unchanged, beats a removal, when ${name}`, async () => {
    const login = await a.logins.get(id);
    await a.logins.remove(id);
    await a.logins.create(login);
    await b.logins.remove(id);
    expect(await converge(order())).toMatchObject([login]);
  });

  test(`logins with one primary key become the same one, when ${name}`, async () => {
    const later = await a.logins.create({ ...LOGIN, username: "bob", password: "later", timePasswordChanged: 9 });
    await b.logins.create({ ...LOGIN, username: "bob", password: "earlier", timePasswordChanged: 8 });
    const merged = (await converge(order())).filter(({ username }) => username === "bob");
    expect(merged).toMatchObject([{ id: later.id, password: "later", history: [{ password: "earlier" }] }]);
  });

  test(`a removal reaches a replica that was away, and stays, when ${name}`, async () => {
    await a.logins.remove(id);
    expect(await converge(order())).toEqual([]);
  });
}

test("two logins that swap usernames stay two logins", async () => {
  const other = await a.logins.create({ ...LOGIN, username: "bob", password: "second" });
  await converge();
  await a.logins.update(id, { username: "spare" });
  await a.logins.update(other.id, { username: "ann" });
  await a.logins.update(id, { username: "bob" });
  expect(summary(await converge())).toEqual([
    ["https://a.example", "ann", "second"],
    ["https://a.example", "bob", "first"],
  ]);
});

test("a push whose answer was lost is not merged with itself", async () => {
  await a.logins.update(id, { username: "anna", timesUsedIncrement: 1 });
  await expect(a.sync(chain.cutAt(3))).rejects.toThrow("cut off");
  a.restart();
  await a.logins.update(id, { password: "second" });
  expect(await converge()).toMatchObject([{ username: "anna", password: "second", timesUsed: 2 }]);
});

test("an emptied store is filled again, and is not read as removals", async () => {
  chain.commits = [];
  expect(await a.sync(chain.request)).toEqual({ pushed: 1, pulled: 0 });
  expect(await converge()).toMatchObject([{ id }]);
});

test("a store that went back to a backup takes nothing away", async () => {
  await a.logins.update(id, { password: "second", timePasswordChanged: 2000 });
  await a.logins.create({ ...LOGIN, username: "bob" });
  const before = summary(await converge());
  chain.commits.length = 1;
  expect(summary(await converge())).toEqual(before);
});

test("reset leaves the host's copy, which then comes back", async () => {
  await a.logins.reset();
  expect(await a.logins.count()).toBe(0);
  expect(await a.sync(chain.request)).toEqual({ pushed: 0, pulled: 1 });
});

test("a merge tells listeners of its result and of no step on the way", async () => {
  const heard = [];
  for (const event of ["onCreated", "onChanged", "onRemoved"]) {
    b.logins[event].addListener((login) => heard.push([event, login.password]));
  }
  await a.logins.create({ ...LOGIN, username: "bob", password: "loses", timePasswordChanged: 1 });
  await a.logins.update(id, { password: "second" });
  await b.logins.create({ ...LOGIN, username: "bob", password: "wins", timePasswordChanged: 2 });
  await converge();
  expect(heard).toEqual([
    ["onCreated", "wins"],
    ["onChanged", "second"],
  ]);
});
