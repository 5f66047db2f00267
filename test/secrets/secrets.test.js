import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { METHODS } from "../../src/logins/api.js";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { connectSecrets } from "../../src/secrets/index.js";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { NAMES, VALUES } from "./values.js";

let logins, secrets;
beforeEach(() => {
  logins = createMemoryLogins();
  secrets = connectSecrets(logins);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** Secrets on the same vault with an order of their own, as another context has. */
const otherContext = () => connectSecrets({ ...logins });

/** Starts an update whose change waits, and gives the function that lets it return a value. */
async function startUpdate(name) {
  let finish, result;
  await new Promise((started) => {
    result = secrets.update(name, () => new Promise((resolve) => started((finish = resolve))));
  });
  return (value) => {
    finish(value);
    return result;
  };
}

describe("values and names", () => {
  test("every JSON value comes back as it went in", async () => {
    for (const value of VALUES) {
      await secrets.set("key", value);
      expect(JSON.stringify(await secrets.get("key"))).toBe(JSON.stringify(value));
    }
    await secrets.set("key", runInNewContext("({ list: [1] })"));
    expect(await secrets.get("key")).toEqual({ list: [1] });
  });

  test("odd names stay apart, and keys lists them sorted, without the extension's other logins", async () => {
    await logins.create({ httpRealm: "api", username: "login", password: "token" });
    await Promise.all(NAMES.map((name, index) => secrets.set(name, index)));
    expect(await Promise.all(NAMES.map((name) => secrets.get(name)))).toEqual(NAMES.map((_, index) => index));
    expect(await secrets.keys()).toEqual([...NAMES].sort());
  });

  test("what JSON would change or drop is invalid, changes nothing, and is not quoted", async () => {
    const cycle = {};
    cycle.hidden = cycle;
    const changed = [undefined, NaN, Infinity, -0, 1n, Symbol(), () => {}, new Date(), new Map(), new Uint8Array(1)];
    const odd = [cycle, Array(1), Object.assign([], { hidden: 1 }), { [Symbol()]: 1 }, { toJSON: () => 1 }];
    await secrets.set("key", "kept");
    for (const bad of [...changed, ...odd, new (class Session {})()]) {
      for (const value of [bad, { inner: bad }, [bad]]) {
        const error = await secrets.set("key", value).catch((error) => error);
        expect(error).toMatchObject({ code: "invalid", field: "value" });
        expect(error.message).not.toContain("hidden");
      }
    }
    expect(await secrets.get("key")).toBe("kept");
  });

  test("bad arguments are named", async () => {
    await expect(secrets.set("key", "x".repeat(65_535))).rejects.toMatchObject({ code: "limit", field: "value" });
    await expect(secrets.get("n".repeat(7_999))).rejects.toMatchObject({ code: "limit", field: "name" });
    for (const method of ["get", "remove", "update"]) {
      await expect(secrets[method](undefined)).rejects.toMatchObject({ code: "invalid", field: "name" });
    }
    await expect(secrets.update("key", "value")).rejects.toMatchObject({ code: "invalid", field: "change" });
    expect(() => secrets.watch("key")).toThrow(expect.objectContaining({ field: "listener" }));
    expect(() => connectSecrets({})).toThrow(expect.objectContaining({ field: "logins" }));
  });

  test("a replaced value is not kept, and the new one is later even if the clock went back", async () => {
    vi.useFakeTimers({ now: 5000, toFake: ["Date"] });
    await secrets.set("key", "old");
    vi.setSystemTime(1000);
    await secrets.update("key", () => "new");
    const [login] = await logins.search();
    expect(login.timePasswordChanged).toBeGreaterThan(5000);
    expect(await logins.getHistory(login.id)).toEqual([]);
  });

  test("a value that was typed over by hand is read as a string", async () => {
    await logins.store({ httpRealm: SECRET_REALM, username: "key", password: "sk-typed" });
    expect(await secrets.get("key")).toBe("sk-typed");
  });

  test("a locked vault rejects, and does not read as empty", async () => {
    await logins.protect({ mode: "password", password: "primary" });
    await logins.lock();
    const change = vi.fn();
    const calls = [secrets.get("a"), secrets.remove("a"), secrets.keys(), secrets.update("a", change)];
    expect((await Promise.allSettled(calls)).map(({ reason }) => reason.code)).toEqual(Array(4).fill("locked"));
    expect(change).not.toHaveBeenCalled();
  });

  test("storage takes and gives strings, with null for none", async () => {
    const { getItem, setItem, removeItem } = secrets.storage;
    await setItem("text", "");
    await secrets.set("object", { a: null });
    expect([await getItem("text"), await getItem("object"), await getItem("none")]).toEqual(["", '{"a":null}', null]);
    await expect(setItem("text", 1)).rejects.toMatchObject({ code: "invalid" });
    await Promise.all([removeItem("text"), removeItem("text")]);
    expect(await getItem("text")).toBeNull();
  });
});

test("secrets and leftovers in the first stored format are read as they were meant", async () => {
  const frozen = JSON.parse(readFileSync(new URL("fixtures/secrets-1.json", import.meta.url), "utf8"));
  await logins.import(frozen.logins);
  const names = await secrets.keys();
  expect(await Promise.all(names.map(async (name) => [name, await secrets.get(name)]))).toEqual(frozen.secrets);

  const get = async ([key]) => ({ [key]: frozen.leftInStorage[key] });
  vi.stubGlobal("chrome", { storage: { sync: { get } } });
  expect(await secrets.migrate({ from: "sync", keys: Object.keys(frozen.leftInStorage), keep: true })).toEqual([]);
  expect(await secrets.keys()).toEqual(names);
});

test("a plain call is one call of the API beneath it, and an update is at most two", async () => {
  const calls = [];
  const counted = (method) => [method, (...args) => (calls.push(method), logins[method](...args))];
  const { storage, ...counting } = connectSecrets(Object.fromEntries(METHODS.map(counted)));
  const cases = [
    [() => counting.set("key", 1), ["store"]],
    [() => counting.get("key"), ["search"]],
    [() => counting.keys(), ["search"]],
    [() => counting.update("key", (old) => old), ["search"]],
    [() => counting.update("key", (old) => old + 1), ["search", "store"]],
    [() => counting.remove("key"), ["remove"]],
    [() => storage.setItem("key", "text"), ["store"]],
    [() => storage.getItem("key"), ["search"]],
    [() => storage.removeItem("key"), ["remove"]],
  ];
  for (const [call, expected] of cases) {
    await call();
    expect(calls.splice(0)).toEqual(expected);
  }
});

describe("order", () => {
  test("random calls that are not awaited give what they would one after another", async () => {
    let seed = 14;
    const random = (count) => (seed = (seed * 48_271) % 2_147_483_647) % count;
    const model = new Map();
    const calls = [];
    const expected = [];
    const expectOf = (call, result) => (calls.push(call), expected.push(result));
    for (let step = 0; step < 600; step++) {
      const name = "abc"[random(3)];
      const actions = [
        () => expectOf(secrets.get(name), model.get(name)),
        () => expectOf(secrets.keys(), [...model.keys()].sort()),
        () => (expectOf(connectSecrets(logins).set(name, step)), model.set(name, step)),
        () => (expectOf(secrets.remove(name)), model.delete(name)),
        () => {
          model.set(name, (model.get(name) ?? 0) + 1);
          expectOf(
            secrets.update(name, async (old = 0) => old + 1),
            model.get(name),
          );
        },
      ];
      actions[random(5)]();
      if (random(12) === 0) await calls[random(calls.length)];
    }
    expect(await Promise.all(calls)).toEqual(expected);
  });

  test("a set comes before a lock that follows it, and a later change to its value has no effect", async () => {
    await logins.protect({ mode: "password", password: "primary" });
    const value = { token: "first" };
    const calls = [secrets.set("key", value), logins.lock()];
    value.token = "second";
    await Promise.all(calls);
    await logins.unlock({ password: "primary" });
    expect(await secrets.get("key")).toEqual({ token: "first" });
  });
});

describe("update", () => {
  test("a throw or a bad value changes nothing and blocks nobody, and undefined removes", async () => {
    await secrets.set("key", 1);
    const failure = new Error("offline");
    await expect(secrets.update("key", () => Promise.reject(failure))).rejects.toBe(failure);
    await expect(secrets.update("key", () => NaN)).rejects.toMatchObject({ code: "invalid" });
    expect(await secrets.update("key", (old) => [old])).toEqual([1]);
    await secrets.update("key", (old) => (old.push(2), old));
    expect(await secrets.get("key")).toEqual([1, 2]);
    expect(await secrets.update("key", () => undefined)).toBeUndefined();
    expect(await secrets.keys()).toEqual([]);
  });

  test("a change may use other secrets, and read its own before it awaits", async () => {
    await secrets.set("key", 1);
    await secrets.set("other", 2);
    expect(await secrets.update("key", async () => (await secrets.get("key")) + (await secrets.get("other")))).toBe(3);
  });

  test.each([
    ["a sign-out", (other) => other.remove("session"), "refreshed", undefined],
    ["a new sign-in", (other) => other.set("session", "new"), "refreshed", "new"],
    ["a new sign-in", (other) => other.set("session", "new"), undefined, "new"],
  ])("%s in another context is not undone by a change that was running (%#)", async (_, act, result, left) => {
    await secrets.set("session", "old");
    const finish = await startUpdate("session");
    await act(otherContext());
    await finish(result);
    expect(await secrets.get("session")).toBe(left);
  });

  test("a call that waits long for a change says why", async () => {
    const finish = await startUpdate("key");
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const waiting = secrets.get("key");
    vi.advanceTimersByTime(10_000);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("update"));
    await finish("done");
    expect(await waiting).toBe("done");
  });
});

describe("watch", () => {
  test("gets each new value of its own secret, until it is stopped", async () => {
    const seen = [];
    const stop = secrets.watch("key", (value) => seen.push(value));
    await Promise.all([1, 1, null, ""].map((value) => secrets.set("key", value)));
    await secrets.set("other", 2);
    await logins.store({ origin: "addon:other", httpRealm: SECRET_REALM, username: "key", password: "3" });
    await logins.store({ httpRealm: "api", username: "key", password: "4" });
    await secrets.remove("key");
    await secrets.set("key", 5);
    await logins.removeAll();
    await vi.waitFor(() => expect(seen).toEqual([1, null, "", undefined, 5, undefined]));
    stop();
    await secrets.set("key", 6);
    await secrets.get("key");
    expect(seen).toHaveLength(6);
  });

  test("reads again after onMissed, once the vault is unlocked, and tells only of a difference", async () => {
    await logins.protect({ mode: "password", password: "primary" });
    await secrets.set("key", "old");
    const deaf = { addListener() {}, removeListener() {} };
    let onMissed;
    const missed = { addListener: (listener) => (onMissed = listener) };
    const seen = [];
    connectSecrets({ ...logins, onChanged: deaf, onMissed: missed }).watch("key", (value) => seen.push(value));
    await onMissed();
    await secrets.set("key", "new");
    await logins.lock();
    await onMissed();
    expect(seen).toEqual([]);
    await logins.unlock({ password: "primary" });
    await vi.waitFor(() => expect(seen).toEqual(["new"]));
  });
});
