import { afterEach, expect, test, vi } from "vitest";
import { createReplica, numbered, outcome } from "./replica.js";

afterEach(() => vi.restoreAllMocks());

test("a password opens the vault however its characters are composed", async () => {
  const { logins } = createReplica({ protection: "password" });
  await logins.protect({ mode: "password", password: "caf\u00e9" });
  await logins.lock();
  expect(await outcome(logins.unlock({ password: "cafe" }))).toEqual({ code: "wrongPassword" });
  await logins.unlock({ password: "cafe\u0301" });
  expect((await logins.getStatus()).state).toBe("unlocked");
});

test.each([[{ iterations: 1 }], [{ iterations: 2 ** 31 }], [{ iterations: "600000" }], [{ salt: new Uint8Array(0) }]])(
  "the stored KDF parameters %o are refused before any key is derived",
  async (change) => {
    const replica = createReplica();
    await replica.logins.protect({ mode: "password", password: "secret" });
    Object.assign(replica.stored.get("header").password, change);
    replica.restartBrowser();
    const deriveKey = vi.spyOn(crypto.subtle, "deriveKey");
    expect(await outcome(replica.logins.unlock({ password: "secret" }))).toEqual({ code: "corrupt" });
    expect(deriveKey).not.toHaveBeenCalled();
  },
);

test("an old header with the old password opens nothing written after a change of password", async () => {
  const replica = createReplica();
  await replica.logins.protect({ mode: "password", password: "old" });
  const oldHeader = replica.stored.get("header");
  await replica.logins.protect({ mode: "password", password: "new" });
  await replica.logins.create(numbered(1)[0]);
  replica.stored.set("header", oldHeader);
  replica.restartBrowser();
  await replica.logins.unlock({ password: "old" });
  expect(await replica.logins.search({ skipDamaged: true })).toEqual([]);
});

test("a change of mode that cannot be written leaves the old protection, still unlocked", async () => {
  const replica = createReplica();
  await replica.logins.protect({ mode: "password", password: "old" });
  await replica.logins.create(numbered(1)[0]);
  replica.failNextWrite = new Error("disk");
  expect(await outcome(replica.logins.protect({ mode: "password", password: "new" }))).toEqual({ code: "storage" });
  expect(await replica.logins.count()).toBe(1);
  replica.restartBrowser();
  await replica.logins.unlock({ password: "old" });
  expect(await replica.logins.count()).toBe(1);
});

test("calls put off the idle lock, status checks do not, and a late alarm does not leave the vault open", async () => {
  const now = vi.spyOn(Date, "now").mockReturnValue(0);
  vi.spyOn(performance, "now").mockImplementation(() => Date.now());
  const wakeAt = vi.fn();
  const replica = createReplica({ idle: { milliseconds: 60_000, wakeAt } });
  await replica.logins.protect({ mode: "password", password: "secret" });
  now.mockReturnValue(50_000);
  await replica.logins.count();
  expect(wakeAt).toHaveBeenLastCalledWith(110_000);
  replica.restart();
  now.mockReturnValue(109_999);
  expect((await replica.logins.getStatus()).state).toBe("unlocked");
  replica.restart();
  now.mockReturnValue(110_000);
  expect(await outcome(replica.logins.count())).toEqual({ code: "locked" });
  expect(await replica.sessionSlot.get()).toBeUndefined();
});

test.each([
  [{ mode: "password" }, "invalid"],
  [{ mode: "password", password: "" }, "invalid"],
  [{ mode: "device", password: "secret" }, "invalid"],
  [{ mode: "none" }, "invalid"],
  [{ mode: "password", password: "x".repeat(65_537) }, "limit"],
  [{ mode: "keyring" }, "unsupported"],
])("protect refuses bad options (%#) and leaves the mode", async (options, code) => {
  const { logins } = createReplica();
  expect(await outcome(logins.protect(options))).toEqual({ code });
  expect(await logins.getStatus()).toMatchObject({ protection: "device", state: "unlocked" });
});

test("an undefined password is no confirmation of an open vault", async () => {
  const { logins } = createReplica({ protection: "password" });
  await logins.protect({ mode: "password", password: "correct horse" });
  await expect(logins.unlock({ password: undefined })).rejects.toMatchObject({ code: "invalid", field: "password" });
  await logins.unlock();
});
