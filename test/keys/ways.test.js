import { randomBytes } from "node:crypto";
import { afterEach, describe, expect, test, vi } from "vitest";
import { numbered, outcome } from "../vault/replica.js";
import { createProfile, hostWith, quickKdf } from "./profile.js";

const PASSWORD = { mode: "password", password: "secret" };
const random = (length) => randomBytes(length).toString("base64");
const newPasskey = (fields) => ({ id: random(16), rpId: null, salt: random(32), secret: random(32), ...fields });
const byPasskey = ({ id, secret }) => ({ passkey: { id, secret } });
const failure = (fields, text) => ({ ...fields, message: expect.stringContaining(text) });

async function vaultWith(protect, options = { kdf: quickKdf, ...hostWith(["v"]) }) {
  const profile = createProfile(options);
  await profile.logins.create(numbered(1)[0]);
  await profile.logins.protect(protect);
  return profile;
}

afterEach(() => vi.restoreAllMocks());

describe("unlock({ password })", () => {
  test.each(["password", "keyring"])("checks it while a %s vault is open, and leaves that open", async (mode) => {
    const { logins } = await vaultWith({ mode, password: "secret" });
    for (const password of ["wrong", ""]) {
      expect(await outcome(logins.unlock({ password }))).toEqual({ code: "wrongPassword" });
    }
    expect(await logins.count()).toBe(1);
    await logins.unlock({ password: "secret" });
  });

  test.each(["device", "keyring", "password"])("is invalid for a %s vault with no password", async (protection) => {
    const profile = createProfile({ protection, ...hostWith(["v"]) });
    const refusal = { code: "invalid", field: "password" };
    await expect(profile.logins.unlock({ password: "any" })).rejects.toMatchObject(refusal);
    await outcome(profile.logins.count());
    await expect(profile.logins.unlock({ password: "any" })).rejects.toMatchObject(refusal);
  });
});

describe("the kdf option", () => {
  test("takes over an old password at its next unlock, erases the old wrap, and keeps the passkeys", async () => {
    const profile = await vaultWith(PASSWORD, {});
    const passkey = newPasskey();
    await profile.logins.savePasskey(passkey);
    profile.restartBrowser({ kdf: quickKdf });
    const { erasures } = profile;
    await outcome(profile.logins.unlock({ password: "wrong" }));
    expect((await profile.header()).password.iterations).toBe(600_000);

    await profile.logins.unlock({ password: "secret" });
    expect(Object.keys((await profile.header()).password).sort()).toEqual(["costs", "data", "iv", "kdf", "salt"]);
    for (const given of [{ password: "secret" }, byPasskey(passkey)]) {
      profile.restartBrowser();
      await profile.logins.unlock(given);
      expect(await profile.logins.count()).toBe(1);
    }
    expect(profile.erasures).toBe(erasures + 1);
  });

  test("does not keep a vault shut when the move cannot be written", async () => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const profile = await vaultWith(PASSWORD, {});
    profile.restartBrowser({ kdf: quickKdf });
    profile.isFull = true;
    await profile.logins.unlock({ password: "secret" });
    expect(await profile.logins.count()).toBe(1);
    expect((await profile.header()).password.iterations).toBe(600_000);
  });

  test("is named when a vault needs it", async () => {
    const profile = await vaultWith(PASSWORD);
    profile.restartBrowser({ kdf: undefined });
    await expect(profile.logins.unlock({ password: "secret" })).rejects.toMatchObject(
      failure({ code: "unsupported" }, "installLogins({ kdf: argon2id })"),
    );
  });

  test.each([{ passes: 1e9 }, null])("is not run with the stored costs %j", async (costs) => {
    const profile = await vaultWith(PASSWORD);
    await profile.editHeader((header) => (header.password.costs = costs));
    const derive = vi.fn();
    profile.restartBrowser({ kdf: { ...quickKdf, derive } });
    expect(await outcome(profile.logins.unlock({ password: "secret" }))).toEqual({ code: "corrupt" });
    expect(derive).not.toHaveBeenCalled();
  });
});

describe("passkeys", () => {
  test.each(["password", "keyring"])("each opens a %s vault, and only with its own secret", async (mode) => {
    const profile = await vaultWith({ mode, password: "secret" });
    const passkeys = [newPasskey(), newPasskey()];
    profile.restart();
    for (const passkey of passkeys) await profile.logins.savePasskey(passkey);
    for (const [index, passkey] of passkeys.entries()) {
      const mixed = byPasskey({ ...passkey, secret: passkeys[1 - index].secret });
      expect(await outcome(profile.logins.unlock(mixed))).toEqual({ code: "wrongPassword" });
      await profile.logins.lock();
      profile.restartBrowser();
      expect(await profile.logins.getPasskeys()).toEqual(passkeys.map(({ secret, ...shown }) => shown));
      await profile.logins.unlock(byPasskey(passkey));
      expect(await profile.logins.count()).toBe(1);
    }
  });

  test.each([
    ["clearPasskeys", (logins) => logins.clearPasskeys(), 0],
    ["protect", (logins) => logins.protect(PASSWORD), 0],
    ["saving its id again", (logins, { id }) => logins.savePasskey(newPasskey({ id })), 1],
  ])("%s voids one, and erases its wrap", async (_, remove, passkeys) => {
    const profile = await vaultWith(PASSWORD);
    const passkey = newPasskey();
    await profile.logins.savePasskey(passkey);
    const { erasures } = profile;
    await remove(profile.logins, passkey);
    expect(profile.erasures).toBe(erasures + 1);
    expect(await outcome(profile.logins.unlock(byPasskey(passkey)))).toEqual({ code: "wrongPassword" });
    expect(await profile.logins.getStatus()).toMatchObject({ passkeys, damaged: false });
  });

  test("need an unlocked vault with a password, share an rpId, and number at most 16", async () => {
    const { logins } = await vaultWith({ mode: "keyring" });
    expect(await outcome(logins.savePasskey(newPasskey()))).toEqual({ code: "invalid" });
    await logins.protect(PASSWORD);
    await logins.savePasskey(newPasskey());
    expect(await outcome(logins.savePasskey(newPasskey({ rpId: "a.example" })))).toEqual({ code: "invalid" });
    for (let count = 1; count < 16; count++) await logins.savePasskey(newPasskey());
    expect(await outcome(logins.savePasskey(newPasskey()))).toEqual({ code: "limit" });
    await logins.lock();
    expect(await outcome(logins.savePasskey(newPasskey()))).toEqual({ code: "locked" });
    expect(await outcome(logins.clearPasskeys())).toEqual({ code: "locked" });
  });

  test.each([{ secret: random(16) }, { secret: "?" }, { id: "" }, { salt: 7 }, { rpId: "" }, { rpId: undefined }])(
    "bad input (%#) names its field",
    async (change) => {
      const saving = createProfile().logins.savePasskey(newPasskey(change));
      await expect(saving).rejects.toMatchObject({ code: "invalid", field: Object.keys(change)[0] });
    },
  );
});

describe("a keyring vault", () => {
  const asFormat1 = (header) => {
    header.format = 1;
    delete header.keyring.vault;
  };

  test.each([
    ["recorded", () => {}],
    ["not recorded", asFormat1],
  ])("opens after a rename while the host allows the old name, which is %s", async (_, edit) => {
    const profile = await vaultWith({ mode: "keyring" }, hostWith(["old"]));
    await profile.editHeader(edit);
    profile.restartBrowser(hostWith(["new"]));
    await expect(profile.logins.count()).rejects.toMatchObject(failure({ code: "keyring" }, "keyring.vault"));
    profile.restartBrowser(hostWith(["new", "other", "old"]));
    expect(await profile.logins.count()).toBe(1);
    expect(await profile.header()).toMatchObject({ format: 2, keyring: { vault: "old" } });

    await profile.logins.protect({ mode: "keyring" });
    profile.restartBrowser(hostWith(["new"]));
    expect(await profile.logins.count()).toBe(1);
  });

  test("tries each key of a keyring that holds several", async () => {
    const host = hostWith(["v"]);
    const profile = await vaultWith({ mode: "keyring" }, { ...host });
    profile.restartBrowser({ keyring: () => async (request) => [random(32), await host.keyring()(request)] });
    expect(await profile.logins.count()).toBe(1);
  });
});

test("a header of a later format asks for an update", async () => {
  const profile = await vaultWith(PASSWORD);
  await profile.editHeader((header) => (header.format = 3));
  profile.restart();
  expect(await outcome(profile.logins.count())).toEqual({ code: "unsupported" });
});
