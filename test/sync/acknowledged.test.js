import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { merge } from "../../src/logins/merge.js";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { createReplica, numbered } from "../vault/replica.js";
import { createChain } from "./chain.js";

const HOUR = 3_600_000;
const NOON = 12 * HOUR;
const LOGIN = { origin: "https://a.example", formActionOrigin: "", username: "ann", password: "A" };
const SECRET = { httpRealm: SECRET_REALM, username: "token", password: "A" };
let a, b, chain;

const at = (time) => vi.spyOn(Date, "now").mockReturnValue(time);
const passwords = async (replica) => (await replica.dump()).map(({ password }) => password);

async function converge(order = [a, b]) {
  for (const replica of [...order, ...order]) await replica.sync(chain.request);
  expect(await b.dump()).toEqual(await a.dump());
  return a.dump();
}

/** Copies a profile, and gives the function that puts the copy back. */
function backUp(replica) {
  const copy = new Map(replica.stored);
  return () => {
    replica.stored.clear();
    for (const [name, row] of copy) replica.stored.set(name, row);
    replica.restartBrowser();
  };
}

beforeEach(() => {
  [a, b, chain] = [createReplica(), createReplica(), createChain()];
  at(NOON);
});
afterEach(() => vi.restoreAllMocks());

describe.each([
  ["a login", LOGIN],
  ["a secret", SECRET],
])("the newest password of %s wins over a restored host's", (_, login) => {
  const CHANGES = {
    "under a slow clock": (password, step) => {
      at(NOON - HOUR - step);
      return a.logins.store({ ...login, password });
    },
    "under a stopped clock": (password) => a.logins.store({ ...login, password }),
    "by an import with older times": (password, step) =>
      a.logins.import([{ ...login, password, timePasswordChanged: 100 - step }], { onConflict: "replace" }),
  };

  test.each(Object.keys(CHANGES))("wherever the backup was taken, when it was changed %s", async (how) => {
    const lines = ["AB", "ABA", "ABAB", "ABCAB"];
    // These overflow the history, which leaves only the times to go by.
    if (how !== "under a stopped clock") lines.push("ABCDEFGHIJKLM");
    for (const line of lines) {
      for (const backup of new Set([1, 2, line.length - 1].filter((count) => count < line.length))) {
        [a, b, chain] = [createReplica(), createReplica(), createChain()];
        at(NOON);
        await a.logins.store(login);
        await a.sync(chain.request);
        for (const [step, password] of [...line.slice(1)].entries()) {
          if (how === "by an import with older times") at(NOON + step + 1);
          await CHANGES[how](password, step);
          await a.sync(chain.request);
        }
        chain.commits.length = backup;
        const [merged, ...others] = await converge([b, a]);
        expect([merged.password, others], `${line}, restored to ${backup}`).toEqual([line.at(-1), []]);
        if (login === SECRET) expect(merged.history).toEqual([]);
      }
    }
  });
});

test("histories that the first release wrote under a slow clock decide, with any base and from either side", () => {
  const line = [{ ...LOGIN, httpRealm: null, id: "id", timesUsed: 1, timePasswordChanged: 900, history: [] }];
  for (const password of "BAB") {
    const last = line.at(-1);
    const time = last.timePasswordChanged - 100;
    const history = [{ password: last.password, replacedAt: time }, ...last.history];
    line.push({ ...last, password, timePasswordChanged: time, history });
  }
  for (const [index, newer] of line.entries()) {
    for (const older of line.slice(0, index)) {
      for (const base of [null, ...line.slice(0, index)]) {
        expect(merge(base, newer, older)).toMatchObject([{ password: newer.password }]);
        expect(merge(base, older, newer)).toMatchObject([{ password: newer.password }]);
      }
    }
  }
});

test("a login that was renamed and given a new password keeps its id when the host is restored", async () => {
  const { id } = await a.logins.create(LOGIN);
  await converge();
  await a.logins.update(id, { username: "anna", password: "B" });
  await converge();
  chain.commits.length = 1;
  await converge();
  expect(await b.logins.get(id)).toMatchObject({ username: "anna", password: "B" });
});

test("a stale edit that beats a removal does not bring its password back to a replica that replaced it", async () => {
  const remover = createReplica();
  const { id } = await a.logins.create(LOGIN);
  await converge();
  await a.logins.update(id, { password: "B" });
  await a.sync(chain.request);
  await remover.sync(chain.request);
  await remover.logins.remove(id);
  await remover.sync(chain.request);
  await b.logins.touch(id);
  expect(await converge([b, a])).toMatchObject([{ password: "B" }]);
});

test("a secret that two replicas changed keeps the later value and no other", async () => {
  await a.logins.store(SECRET);
  await converge();
  at(NOON + 2);
  await a.logins.store({ ...SECRET, password: "later" });
  at(NOON + 1);
  await b.logins.store({ ...SECRET, password: "earlier" });
  expect(await converge()).toMatchObject([{ password: "later", history: [] }]);
});

test.each(["before", "after"])("storing an unchanged login %s its removal has synced keeps it", async (when) => {
  const login = await a.logins.create(LOGIN);
  await converge();
  await a.logins.remove(login.id);
  if (when === "after") await a.sync(chain.request);
  await b.logins.store(LOGIN);
  b.restart();
  expect(await converge([b, a])).toMatchObject([login]);
});

describe("a profile that is restored from before its first sync", () => {
  let login;
  beforeEach(async () => {
    login = await a.logins.create(LOGIN);
    await a.logins.import([{ ...numbered(1)[0], timeCreated: 5, timeLastUsed: 5, timePasswordChanged: 5 }]);
    const restore = backUp(a);
    await a.sync(chain.request);
    at(NOON + HOUR);
    await a.logins.remove((await a.logins.search()).map(({ id }) => id));
    await a.sync(chain.request);
    at(NOON + 2 * HOUR);
    restore();
  });

  test("loses the logins that were removed since, and keeps what is new", async () => {
    await a.logins.create(numbered(1, 1)[0]);
    expect(await a.sync(chain.request)).toEqual({ pushed: 1, pulled: 2 });
    expect(await passwords(a)).toEqual(["password-1"]);
  });

  test.each([
    ["stored unchanged", () => a.logins.store(LOGIN)],
    ["renamed", () => a.logins.update(login.id, { username: "anna" })],
    ["used", () => a.logins.touch(login.id)],
  ])("keeps one that was %s after the restore", async (_, edit) => {
    await edit();
    a.restartBrowser();
    expect(await converge()).toMatchObject([{ id: login.id }]);
  });

  test("keeps a password that was set after the restore under a slow clock", async () => {
    at(NOON - HOUR);
    await a.logins.update(login.id, { password: "B" });
    at(NOON + 2 * HOUR);
    expect(await converge()).toMatchObject([{ password: "B" }]);
  });

  test("brings them back to a host that was restored too", async () => {
    chain.commits = [];
    expect(await converge()).toHaveLength(2);
  });

  test.each([0, 20])("is not a new profile that imports a removed login with %i others", async (others) => {
    const old = numbered(others, 1).map((row) => ({ ...row, timeCreated: 5, timeLastUsed: 5, timePasswordChanged: 5 }));
    await b.logins.import([login, ...old]);
    b.restartBrowser();
    await b.sync(chain.request);
    expect(await b.logins.get(login.id)).toEqual(login);
  });
});
