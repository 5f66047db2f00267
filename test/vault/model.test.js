import fc from "fast-check";
import { expect, test } from "vitest";
import { LoginsError } from "../../src/logins/errors.js";
import { createReplica, outcome } from "./replica.js";

const secret = Buffer.alloc(32, 7).toString("base64");
const keyring = () => async () => secret;

const step = fc.record({
  kind: fc.constantFrom(
    ...["create", "create", "burst", "burst", "import", "update", "move", "remove", "removeRange", "search"],
    ...["lock", "unlock", "unlock", "restart", "restart", "restartBrowser", "protect", "failedWrite", "getCold"],
  ),
  site: fc.nat(400),
  size: fc.constantFrom(1, 1, 300, 3000, 50_000),
});

const loginAt = (site, size = 1) => ({
  origin: `https://site${site % 401}.example`,
  httpRealm: "realm",
  username: "user",
  password: `${site}`.padEnd(size, "é"),
});

/** The model is a map from origin to password, and a flag. Long passwords make pages split early. */
async function simulate(steps) {
  const replica = createReplica({ protection: "keyring", keyring });
  const model = new Map();
  let locked = false;
  const expectCode = async (promise, code) => expect((await outcome(promise)).code).toBe(locked ? "locked" : code);
  const idAt = async (origin) => (await outcome(replica.logins.search({ origin }))).value?.[0]?.id ?? "none";
  /** An id that this run of the background has not seen. */
  async function coldIdAt(origin) {
    const id = await idAt(origin);
    replica.restart();
    return id;
  }

  function create(login) {
    const code = model.has(login.origin) ? "duplicate" : undefined;
    if (!code && !locked) model.set(login.origin, login.password);
    return expectCode(replica.logins.create(login), code);
  }

  for (const { kind, site, size } of steps) {
    const { logins } = replica;
    const { origin, password } = loginAt(site, size);
    const missing = model.has(origin) ? undefined : "notFound";
    if (kind === "create") await create(loginAt(site, size));
    else if (kind === "burst") await Promise.all(Array.from({ length: 12 }, (_, n) => create(loginAt(site + n * 31))));
    else if (kind === "import") {
      const rows = Array.from({ length: 120 }, (_, n) => loginAt(site + n * 3, 1500));
      await expectCode(logins.import(rows, { onConflict: "replace" }));
      if (!locked) for (const row of rows) model.set(row.origin, row.password);
    } else if (kind === "update") {
      await expectCode(logins.update(await idAt(origin), { password }), missing);
      if (!locked && !missing) model.set(origin, password);
    } else if (kind === "move") {
      const to = loginAt(site + 200).origin;
      const code = missing ?? (model.has(to) ? "duplicate" : undefined);
      await expectCode(logins.update(await idAt(origin), { origin: to }), code);
      if (!locked && !code) model.set(to, model.get(origin)).delete(origin);
    } else if (kind === "remove") {
      await expectCode(logins.remove(await idAt(origin)), missing);
      if (!locked) model.delete(origin);
    } else if (kind === "getCold" && !locked) {
      const id = await coldIdAt(origin);
      expect((await replica.logins.get(id))?.password).toBe(model.get(origin));
    } else if (kind === "removeRange" && !locked) {
      const text = `site${site % 4}`;
      await logins.remove((await logins.search({ text })).map(({ id }) => id));
      for (const key of model.keys()) if (key.includes(text)) model.delete(key);
    } else if (kind === "search") {
      const found = await outcome(logins.search({ origin }).then((all) => all.map((login) => login.password)));
      expect(found).toEqual(locked ? { code: "locked" } : { value: missing ? [] : [model.get(origin)] });
    } else if (kind === "failedWrite" && !locked) {
      await logins.count();
      replica.failNextWrite = new LoginsError("storage", "full");
      await expectCode(logins.create({ ...loginAt(site), origin: "https://failed.example" }), "storage");
    } else if (kind === "protect") await expectCode(logins.protect({ mode: "keyring" }));
    else if (kind === "lock" || kind === "unlock") {
      await logins[kind]();
      locked = kind === "lock";
    } else replica[kind]?.();
  }

  replica.restartBrowser();
  await replica.logins.unlock();
  expect(new Map((await replica.logins.search()).map(({ origin, password }) => [origin, password]))).toEqual(model);
  expect((await replica.logins.getStatus()).damaged).toBe(false);
  await replica.logins.removeAll();
  await replica.fold();
  // What is left is the page that the fold's own change is in.
  expect([...replica.stored.keys()].sort()).toEqual(["head", "header", "ids", "journal", "page-4"]);
}

test("random operations, locks and restarts agree with a simple model, and leave no stray rows", () =>
  fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 50, size: "max" }), simulate), {
    seed: Number(process.env.SEED ?? 3),
    numRuns: Number(process.env.RUNS ?? 60),
  }));
