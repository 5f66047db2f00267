import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { connectSecrets, eraseFromStorage } from "../../src/secrets/index.js";
import { createMemoryLogins } from "../../src/testing/memory.js";

const LOCAL = { from: "local", keys: ["token"] };
const SYNC = { from: "sync", keys: ["token"] };
let logins, secrets, items, beforeStep, warn;

/** Storage in memory, so that a test can act between any two steps. erase.spec.js uses the browsers' own. */
function storageArea() {
  const step =
    (work) =>
    async (...args) => {
      beforeStep();
      return work(...args);
    };
  return {
    get: step((keys) => Object.fromEntries(Object.entries(items).filter(([key]) => keys.includes(key)))),
    set: step((more) => void Object.assign(items, more)),
    remove: step((keys) => keys.forEach((key) => delete items[key])),
  };
}

function start(stored) {
  logins = createMemoryLogins();
  secrets = connectSecrets(logins);
  items = stored;
  beforeStep = () => {};
}

beforeEach(() => {
  start({ token: "old" });
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  vi.stubGlobal("chrome", { storage: { local: storageArea(), sync: storageArea() } });
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test("it moves the keys that are there, ahead of calls that follow it, and then has nothing to do", async () => {
  start({ token: "old", empty: "", nothing: null, session: { user: [1] }, theme: "dark" });
  const keys = ["token", "empty", "absent", "constructor", "nothing", "session", "token"];
  const moving = secrets.migrate({ from: "local", keys });
  expect(await secrets.get("session")).toEqual({ user: [1] });
  expect(await moving).toEqual(["token", "empty", "nothing", "session"]);
  expect(items).toEqual({ theme: "dark" });
  expect(await secrets.migrate({ from: "local", keys })).toEqual([]);
  expect(await logins.count()).toBe(4);
});

test("storage that fails from any step on loses nothing, and the next start finishes the move", async () => {
  let isCut = true;
  for (let cutAt = 0; isCut; cutAt++) {
    start({ token: "old" });
    let steps = 0;
    beforeStep = () => {
      if (steps++ >= cutAt) throw new Error("cut off");
    };
    await secrets.migrate(LOCAL).catch(() => {});
    isCut = steps > cutAt;
    expect(items.token ?? (await secrets.get("token"))).toBe("old");
    beforeStep = () => {};
    await secrets.migrate(LOCAL);
    expect([items, await secrets.get("token")]).toEqual([{}, "old"]);
  }
});

test("a new value that is written to the key ahead of any read is not lost", async () => {
  for (const writeAt of [0, 1, 2]) {
    start({ token: "old" });
    let steps = 0;
    beforeStep = () => steps++ === writeAt && (items.token = "new");
    await secrets.migrate(SYNC);
    expect([items.token, await secrets.get("token")]).toContain("new");
  }
});

test("a key whose secret has another value stays, and does not come back as the secret after a sign-out", async () => {
  await secrets.set("token", "current");
  expect(await secrets.migrate(LOCAL)).toEqual([]);
  expect([items, await secrets.get("token")]).toEqual([{ token: "old" }, "current"]);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("token stays in storage.local"));
  await secrets.remove("token");
  await secrets.migrate(LOCAL);
  expect([items, await secrets.keys()]).toEqual([{ token: "old" }, []]);
});

test("keep leaves the key, a sign-out stands, and a later version without keep removes it", async () => {
  expect(await secrets.migrate({ ...SYNC, keep: true })).toEqual(["token"]);
  expect([items, await secrets.get("token")]).toEqual([{ token: "old" }, "old"]);
  await secrets.remove("token");
  expect(await secrets.migrate({ ...SYNC, keep: true })).toEqual([]);
  await secrets.migrate(SYNC);
  expect([items, await secrets.keys()]).toEqual([{}, []]);
});

test("a value past the limit stays and is reported, and the others move", async () => {
  const long = "x".repeat(70_000);
  start({ long, token: "old" });
  await expect(secrets.migrate({ from: "local", keys: ["long", "token"] })).rejects.toMatchObject({ code: "limit" });
  expect([items, await secrets.keys()]).toEqual([{ long }, ["token"]]);
});

test("a locked vault leaves the key, and rejects only while there is one to move", async () => {
  const locked = connectSecrets(createMemoryLogins({ protection: "password" }));
  await expect(locked.migrate(LOCAL)).rejects.toMatchObject({ code: "locked" });
  expect(items).toEqual({ token: "old" });
  expect(await locked.migrate({ from: "local", keys: ["absent"] })).toEqual([]);
});

test("bad options and a missing storage are named, and nothing is removed", async () => {
  const bad = [undefined, { ...LOCAL, from: "session" }, { ...LOCAL, keys: "token" }, { ...LOCAL, keys: ["token", 1] }];
  for (const options of [...bad, { ...SYNC, kep: true }, { ...SYNC, keep: "yes" }]) {
    await expect(secrets.migrate(options)).rejects.toMatchObject({ code: "invalid" });
  }
  await expect(eraseFromStorage("token")).rejects.toMatchObject({ code: "invalid" });
  vi.stubGlobal("chrome", {});
  await expect(secrets.migrate(LOCAL)).rejects.toMatchObject({ code: "unsupported" });
  expect(items).toEqual({ token: "old" });
});

test("with onlyIfNeeded, erasing that was cut short is finished, and otherwise nothing is written", async () => {
  const erase = () => eraseFromStorage(["token"], { onlyIfNeeded: true });
  beforeStep = () => {
    if (!("token" in items)) throw new Error("cut short");
  };
  await expect(erase()).rejects.toThrow("cut short");

  const set = vi.spyOn(chrome.storage.local, "set");
  beforeStep = () => {};
  await erase();
  expect([set.mock.calls.length > 0, items]).toEqual([true, {}]);
  set.mockClear();
  await erase();
  expect(set).not.toHaveBeenCalled();
});
