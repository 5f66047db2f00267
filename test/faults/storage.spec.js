/* global raw, rawBoth, rawDigest, logins */
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { RAW_ROWS } from "./raw-rows.js";

const [LOGIN] = numbered(1);
test.use({ sharedExtension: { background: RAW_ROWS } });

/** Each damages a page in the copies that are named. */
const DAMAGE = {
  altered: async (copies) => {
    const stored = await raw((store) => store.get("page-5"));
    new Uint8Array(stored.row.data)[9] ^= 1;
    for (const copy of copies) await raw((store) => store.put(stored, "page-5"), { copy });
  },
  missing: (copies) => Promise.all(copies.map((copy) => raw((store) => store.delete("page-5"), { copy }))),
  stale: async (copies) => {
    const old = await raw((store) => store.get("page-5"));
    await Promise.all((await logins.search()).map(({ id }) => logins.touch(id)));
    for (const copy of copies) await raw((store) => store.put(old, "page-5"), { copy });
  },
  swapped: async (copies) => {
    const [fifth, sixth] = [await raw((store) => store.get("page-5")), await raw((store) => store.get("page-6"))];
    for (const copy of copies) await raw((store) => (store.put(fifth, "page-6"), store.put(sixth, "page-5")), { copy });
  },
};
const BOTH = ["main", "spare"];

for (const [name, damage] of Object.entries(DAMAGE)) {
  test(`a page that is ${name} in either copy is read from the other, and repaired`, async ({ shared }) => {
    await shared.logins.import(numbered(800));
    for (const copy of BOTH) {
      await shared.background.evaluate(damage, [copy]);
      await shared.restartBackground();
      expect(await shared.logins.count({ text: "site" })).toBe(800);
      expect(await shared.logins.getStatus()).toMatchObject({ damaged: false, copies: 2 });
      const [main, spare] = await shared.background.evaluate(() => rawBoth((store) => store.getAll()));
      expect(main).toEqual(spare);
    }
  });

  test(`a page that is ${name} in both is reported and left alone, and the rest can be read`, async ({ shared }) => {
    await shared.logins.import(numbered(800));
    await shared.background.evaluate(damage, BOTH);
    await shared.restartBackground();
    const before = await shared.background.evaluate(() => rawDigest());

    expect(await shared.logins.getStatus()).toMatchObject({ damaged: true, copies: 0 });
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
  await browser.background.evaluate(DAMAGE.altered, BOTH);
  await browser.restartBackground();

  await expect(browser.logins.search()).rejects.toMatchObject({ code: "corrupt" });
  await expect.poll(async () => (await browser.logins.getStatus()).damaged).toBe(false);
  const byId = (a, b) => a.id.localeCompare(b.id);
  expect((await browser.logins.search()).sort(byId)).toEqual(all.sort(byId));
  expect(await browser.logins.sync()).toEqual({ pushed: 0, pulled: 0 });
});

test("a database that is deleted under a running background is rebuilt", async ({ shared }) => {
  const login = await shared.logins.create(LOGIN);
  await shared.background.evaluate(
    () => new Promise((resolve) => (indexedDB.deleteDatabase("webext-logins").onsuccess = () => resolve())),
  );
  const second = await shared.logins.create(numbered(1, 1)[0]);
  expect(await shared.logins.getStatus()).toMatchObject({ copies: 2 });
  await shared.background.evaluate(() => raw((store) => store.clear(), { copy: "spare" }));
  await shared.restartBackground();
  expect(await shared.logins.search()).toEqual([login, second]);
});

test("with both copies gone and storage.local cleared, a password vault is corrupt until reset", async ({ shared }) => {
  await shared.logins.protect({ mode: "password", password: "primary" });
  await shared.logins.create(LOGIN);
  await shared.background.evaluate(() =>
    Promise.all([chrome.storage.local.clear(), rawBoth((store) => store.clear())]),
  );
  await shared.restartBackground();
  await expect(shared.logins.search()).rejects.toMatchObject({ code: "corrupt" });
  await expect(shared.logins.create(LOGIN)).rejects.toMatchObject({ code: "corrupt" });
  expect(await shared.logins.getStatus()).toMatchObject({ protection: "password", damaged: true, copies: 0 });
  await shared.logins.reset();
  expect(await shared.logins.search()).toEqual([]);
});

test("clearing storage.local and every cache loses nothing", async ({ shared }) => {
  const login = await shared.logins.create(LOGIN);
  await shared.background.evaluate(async () => {
    await chrome.storage.local.clear();
    for (const name of await caches.keys()) await caches.delete(name);
  });
  await shared.restartBackground();
  expect(await shared.logins.search()).toEqual([login]);
});

test("a dump of storage.local, restored in a fresh profile, does no harm there", async ({ shared, launch }) => {
  await shared.logins.protect({ mode: "password", password: "primary" });
  const dump = await shared.background.evaluate(() => chrome.storage.local.get(null));
  expect(Object.keys(dump)).toContain("webext-logins/vault");
  const fresh = await launch({ extension: { background: RAW_ROWS } });
  await expect
    .poll(() =>
      fresh.background.evaluate(() => caches.match("https://slots.invalid/webext-logins/vault").then(Boolean)),
    )
    .toBe(true);
  await fresh.background.evaluate((items) => chrome.storage.local.set(items), dump);
  await fresh.restartBackground();
  const login = await fresh.logins.create(LOGIN);
  expect(await fresh.logins.search()).toEqual([login]);
});

for (const name of ["webext-logins", "webext-logins-spare"]) {
  test(`while ${name} cannot be written the API goes on, and copies says so`, async ({ shared }) => {
    const login = await shared.logins.create(LOGIN);
    await shared.background.evaluate((name) => {
      const { transaction } = IDBDatabase.prototype;
      globalThis.mendDisk = () => void (IDBDatabase.prototype.transaction = transaction);
      IDBDatabase.prototype.transaction = function (stores, mode, options) {
        if (this.name === name && mode === "readwrite") throw new DOMException("The disk is broken", "UnknownError");
        return transaction.call(this, stores, mode, options);
      };
    }, name);
    const recorded = await shared.background.recordEvents(["onStatusChanged"]);
    const second = await shared.logins.create(numbered(1, 1)[0]);
    expect(await shared.logins.getStatus()).toMatchObject({ copies: 1, damaged: false });
    await shared.background.evaluate(() => globalThis.mendDisk());
    await expect.poll(async () => (await recorded()).map(([, { copies }]) => copies)).toEqual([1, 2]);
    await shared.restartBackground();
    expect(await shared.logins.search()).toEqual([login, second]);
  });
}

test("a commit fails inside its transaction if another writer has moved the vault on", async ({ launch }) => {
  const background = `
    import { createService } from "./src/background/create-service.js";
    globalThis.second = () => (globalThis.other ??= createService(globalThis.browser ?? chrome, {}, "other").api);`;
  const browser = await launch({ extension: { background } });
  const first = await browser.logins.create(LOGIN);
  const second = await browser.background.evaluate((login) => globalThis.second().create(login), numbered(1, 1)[0]);
  await expect(browser.logins.create(numbered(1, 2)[0])).rejects.toMatchObject({
    code: "storage",
    message: expect.stringContaining("Something else wrote"),
  });
  expect(await browser.logins.search()).toEqual([first, second]);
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

for (const copy of BOTH) {
  test(`a vault whose ${copy} copy is of a newer format is refused, untouched`, async ({ shared }) => {
    await shared.logins.create(LOGIN);
    await shared.background.evaluate((copy) => raw(() => {}, { copy, version: 3 }), copy);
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
