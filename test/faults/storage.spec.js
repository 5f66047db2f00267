/* global raw, rawDigest, logins */
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { RAW_ROWS } from "./raw-rows.js";

const [LOGIN] = numbered(1);
test.use({ sharedExtension: { background: RAW_ROWS } });

const DAMAGE = {
  altered: async () => {
    const row = await raw((store) => store.get("page-3"));
    new Uint8Array(row.data)[9] ^= 1;
    await raw((store) => store.put(row, "page-3"));
  },
  missing: () => raw((store) => store.delete("page-3")),
  stale: async () => {
    const old = await raw((store) => store.get("page-3"));
    await Promise.all((await logins.search()).map(({ id }) => logins.touch(id)));
    await raw((store) => store.put(old, "page-3"));
  },
  swapped: async () => {
    const [third, fourth] = [await raw((store) => store.get("page-3")), await raw((store) => store.get("page-4"))];
    await raw((store) => (store.put(third, "page-4"), store.put(fourth, "page-3")));
  },
};

for (const [name, damage] of Object.entries(DAMAGE)) {
  test(`a page that is ${name} is reported and left alone, and the rest can be read out`, async ({ shared }) => {
    await shared.logins.import(numbered(800));
    await shared.background.evaluate(damage);
    await shared.restartBackground();
    const before = await shared.background.evaluate(() => rawDigest());

    expect((await shared.logins.getStatus()).damaged).toBe(true);
    const lookups = await shared.background.evaluate(
      (all) => Promise.all(all.map(({ origin }) => logins.count({ origin }).then(String, (error) => error.code))),
      numbered(800),
    );
    expect([...new Set(lookups)].sort()).toEqual(["1", "corrupt"]);
    await expect(shared.logins.search()).rejects.toMatchObject({ code: "corrupt" });
    await expect(shared.logins.create(numbered(800)[lookups.indexOf("corrupt")])).rejects.toMatchObject({
      code: "corrupt",
    });
    const readable = lookups.filter((result) => result === "1").length;
    expect(await shared.logins.count({ skipDamaged: true })).toBeGreaterThanOrEqual(readable);
    expect(await shared.background.evaluate(() => rawDigest())).toBe(before);

    await shared.logins.reset();
    expect(await shared.logins.getStatus()).toMatchObject({ damaged: false, state: "unlocked" });
  });
}

test("a damaged page is repaired from the host as soon as a lookup meets it", async ({ launch, keyring }) => {
  const browser = await launch({
    keyring,
    extension: { options: { keyring: { vault: "repair" } }, background: RAW_ROWS },
  });
  await browser.logins.import(numbered(800));
  await browser.logins.sync();
  const all = await browser.logins.search();
  await browser.background.evaluate(DAMAGE.altered);
  await browser.restartBackground();

  await expect(browser.logins.search()).rejects.toMatchObject({ code: "corrupt" });
  await expect.poll(async () => (await browser.logins.getStatus()).damaged).toBe(false);
  const byId = (a, b) => a.id.localeCompare(b.id);
  expect((await browser.logins.search()).sort(byId)).toEqual(all.sort(byId));
  expect(await browser.logins.sync()).toEqual({ pushed: 0, pulled: 0 });
});

test("a database that is deleted under a running background is corrupt until reset, never empty", async ({
  shared,
}) => {
  await shared.logins.create(LOGIN);
  await shared.background.evaluate(
    () => new Promise((resolve) => (indexedDB.deleteDatabase("webext-logins").onsuccess = () => resolve())),
  );
  await expect(shared.logins.search()).rejects.toMatchObject({ code: "corrupt" });
  await expect(shared.logins.create(LOGIN)).rejects.toMatchObject({ code: "corrupt" });
  await shared.logins.reset();
  expect(await shared.logins.search()).toEqual([]);
});

test("clearing storage.local loses nothing", async ({ shared }) => {
  const login = await shared.logins.create(LOGIN);
  await shared.background.evaluate(() => chrome.storage.local.clear());
  await shared.restartBackground();
  expect(await shared.logins.search()).toEqual([login]);
});

test("a connection that closes under a write gives storage with the cause, and the next call works", async ({
  shared,
}) => {
  const login = await shared.logins.create(LOGIN);
  await shared.background.evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      IDBDatabase.prototype.transaction = transaction;
      this.close();
      return this.transaction(...args);
    };
  });
  await expect(shared.logins.remove(login.id)).rejects.toMatchObject({
    code: "storage",
    message: expect.stringContaining("InvalidStateError"),
  });
  expect(await shared.logins.search()).toEqual([login]);
});

test("reads that fail give storage, and sync nothing as removed", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: { options: { keyring: { vault: "unreadable" } } } });
  const login = await browser.logins.create(LOGIN);
  await browser.logins.sync();
  await browser.restartBackground();
  await browser.background.evaluate(() => {
    IDBDatabase.prototype.transaction = () => {
      throw new DOMException("The disk is broken", "UnknownError");
    };
  });
  for (const call of [
    () => browser.logins.touch(login.id),
    () => browser.logins.search(),
    () => browser.logins.sync(),
  ]) {
    await expect(call()).rejects.toMatchObject({ code: "storage", message: expect.stringContaining("UnknownError") });
  }
  await browser.restartBackground();
  await browser.logins.reset();
  await browser.logins.sync();
  expect(await browser.logins.search()).toEqual([login]);
});

const NEWER = {
  header: async () => {
    const header = await raw((store) => store.get("header"));
    await raw((store) => store.put({ ...header, format: 2 }, "header"));
  },
  database: () => raw(() => {}, 2),
};

for (const [part, makeNewer] of Object.entries(NEWER)) {
  test(`a vault whose ${part} is of a newer format is refused, untouched`, async ({ shared }) => {
    await shared.logins.create(LOGIN);
    await shared.background.evaluate(makeNewer);
    await shared.restartBackground();
    const before = await shared.background.evaluate(() => rawDigest());
    for (const [method, ...args] of [["search"], ["create", LOGIN], ["protect", { mode: "device" }], ["getStatus"]]) {
      await expect(shared.logins[method](...args)).rejects.toMatchObject({ code: "unsupported" });
    }
    expect(await shared.background.evaluate(() => rawDigest())).toBe(before);
  });
}

test("a full quota gives storage, and the vault is as it was", async ({ launch, browserKind }) => {
  const prefs = { "dom.quotaManager.temporaryStorage.fixedLimit": 2048 };
  const browser = await launch({ extension: { permissions: ["storage"] }, prefs });
  if (browserKind === "chromium") {
    const session = await browser.native.newCDPSession((await browser.openPage()).page);
    await session.send("Storage.overrideQuotaForOrigin", {
      origin: browser.url("").slice(0, -1),
      quotaSize: 2_000_000,
    });
  }
  const login = await browser.logins.create(LOGIN);
  const large = numbered(100, 1).map((row) => ({ ...row, password: "x".repeat(60_000) }));
  await expect(browser.logins.import(large)).rejects.toMatchObject({
    code: "storage",
    message: expect.stringMatching(/QuotaExceededError.*unlimitedStorage/s),
  });
  expect(await browser.logins.search()).toEqual([login]);
});
