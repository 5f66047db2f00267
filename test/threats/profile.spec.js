import { addAuthenticator, callPasskey, lendAuthenticator } from "../keys/authenticator.js";
import { filesHolding } from "../support/file-search.js";
import { expect, test as base } from "../support/fixtures.js";
import { LOGINS, PASSWORDS, startOwner } from "./owner.js";
import { copyProfile, cutLogsBack, filesWithSecret } from "./profile-copy.js";

// Each test is a cell of a table in SECURITY.md, and is named by its column and row.

const test = base.extend({
  owner: [
    async ({ browserKind, headless }, use) => {
      const owner = await startOwner({ browserKind, headless });
      await use(owner);
      await owner.browser?.dispose();
      await owner.dispose();
    },
    { scope: "worker", timeout: 240_000 },
  ],

  /** Gives a browser on a new copy of one of the owner's copies. Tests that leave it as it was can share it. */
  async openCopy({ owner }, use) {
    await use(async (name, { prepare, willChange = !!prepare } = {}) => {
      if (owner.opened !== name || prepare) {
        await owner.browser?.dispose();
        const profile = copyProfile({ profile: owner.copies[name] });
        prepare?.(profile);
        owner.browser = await owner.open(profile);
      }
      owner.opened = willChange ? undefined : name;
      return owner.browser;
    });
    await owner.keyring.lock();
  },
});

const ALL = LOGINS.map(({ password }) => password).sort();

/** The passwords that a browser gives, by any call that needs no secret. */
async function passwordsIn({ logins }) {
  await logins.unlock().catch(() => {});
  const found = await logins.search({ skipDamaged: true }).catch(() => []);
  return found.map(({ password }) => password).sort();
}

async function expectGuesses(browser, password) {
  await browser.background.evaluate(() => {
    globalThis.rounds = [];
    crypto.subtle.deriveKey = (...args) => {
      globalThis.rounds.push(args[0].iterations);
      return SubtleCrypto.prototype.deriveKey.apply(crypto.subtle, args);
    };
  });
  await expect(browser.logins.unlock({ password: "a guess" })).rejects.toMatchObject({ code: "wrongPassword" });
  expect(await passwordsIn(browser)).toEqual([]);
  await browser.logins.unlock({ password });
  expect(await passwordsIn(browser)).toEqual(ALL);
  expect(await browser.background.evaluate(() => globalThis.rounds)).toEqual([600_000, 600_000]);
  await browser.logins.lock();
}

async function useAuthenticator(browser, owner) {
  const page = await browser.openPage();
  const authenticator =
    browser.name === "firefox"
      ? await addAuthenticator(browser, page, { credentials: owner.credentials })
      : await lendAuthenticator(owner.page, page);
  try {
    await callPasskey(page, "unlockWithPasskey");
  } finally {
    await authenticator?.remove();
  }
}

async function expectSynced(browser, { keyring }) {
  await keyring.unlock();
  expect(await passwordsIn(browser)).toEqual([]);
  await browser.logins.reset();
  await browser.logins.sync();
  expect(await passwordsIn(browser)).toEqual(ALL);
}

for (const mode of ["device", "password", "passkey", "keyring"]) {
  test(`${mode}: a text search of the profile finds nothing`, ({ owner }) => {
    // The search does find what the vault does not hide.
    expect(filesHolding([owner.copies[mode]], ["keyId"])).not.toEqual([]);
    const { origin, username, password } = LOGINS[10];
    expect(filesHolding([owner.copies[mode]], [new URL(origin).host, username, password, PASSWORDS.current])).toEqual(
      [],
    );
  });
}

test("device: a copy of the profile gives everything", async ({ openCopy }) => {
  expect(await passwordsIn(await openCopy("device"))).toEqual(ALL);
});

test("device: a copy with the unlocked keyring gives everything", async ({ openCopy, owner }) => {
  const browser = await openCopy("device");
  await owner.keyring.unlock();
  expect(await passwordsIn(browser)).toEqual(ALL);
});

test("device: a copy with the authenticator gives everything, with no need of it", async ({ openCopy, owner }) => {
  const browser = await openCopy("device");
  await expect(useAuthenticator(browser, owner)).rejects.toMatchObject({ code: "notFound" });
  expect(await passwordsIn(browser)).toEqual(ALL);
});

test("password: a copy of the profile gives guesses, at 600,000 rounds each", async ({ openCopy }) => {
  await expectGuesses(await openCopy("password"), PASSWORDS.current);
});

test("password: a copy with the authenticator gives only guesses", async ({ openCopy, owner }) => {
  const browser = await openCopy("password");
  await expect(useAuthenticator(browser, owner)).rejects.toMatchObject({ code: "notFound" });
  await expectGuesses(browser, PASSWORDS.current);
});

test("password: a copy with the unlocked keyring gives everything that was synced", async ({ openCopy, owner }) => {
  await expectSynced(await openCopy("password", { willChange: true }), owner);
});

test("passkey: a copy of the profile gives guesses at the password, and another authenticator nothing", async ({
  openCopy,
}) => {
  const browser = await openCopy("passkey");
  const page = await browser.openPage();
  const authenticator = await addAuthenticator(browser, page);
  await expect(callPasskey(page, "unlockWithPasskey")).rejects.toMatchObject({ reason: "dismissed" });
  await authenticator.remove();
  // What the profile shows of a passkey is not its secret.
  const [{ id, salt }] = await browser.logins.getPasskeys();
  const unlocking = browser.logins.unlock({ passkey: { id, secret: salt } });
  await expect(unlocking).rejects.toMatchObject({ code: "wrongPassword" });
  await expectGuesses(browser, PASSWORDS.current);
});

test("passkey: a copy with the authenticator gives everything", async ({ openCopy, owner }) => {
  const browser = await openCopy("passkey");
  await useAuthenticator(browser, owner);
  expect(await passwordsIn(browser)).toEqual(ALL);
  await browser.logins.lock();
});

test("passkey: a copy with the unlocked keyring gives everything that was synced", async ({ openCopy, owner }) => {
  await expectSynced(await openCopy("passkey", { willChange: true }), owner);
});

test("keyring: a copy of the profile gives nothing, with no recovery password", async ({ openCopy, owner }) => {
  const browser = await openCopy("keyringAlone");
  await expect(browser.logins.unlock({ password: PASSWORDS.current })).rejects.toMatchObject({ code: "invalid" });
  expect(await passwordsIn(browser)).toEqual([]);
  // The keyring is all that was missing.
  await owner.keyring.unlock();
  expect(await passwordsIn(browser)).toEqual(ALL);
});

test("keyring: a copy of the profile gives guesses at the recovery password", async ({ openCopy }) => {
  await expectGuesses(await openCopy("keyring"), PASSWORDS.recovery);
});

test("keyring: a copy with the unlocked keyring gives everything", async ({ openCopy, owner }) => {
  const browser = await openCopy("keyring");
  await owner.keyring.unlock();
  expect(await passwordsIn(browser)).toEqual(ALL);
  await browser.logins.lock();
});

test("keyring: a copy with the authenticator of its passkey gives everything", async ({ openCopy, owner }) => {
  const browser = await openCopy("keyring");
  expect(await passwordsIn(browser)).toEqual([]);
  await useAuthenticator(browser, owner);
  expect(await passwordsIn(browser)).toEqual(ALL);
  await browser.logins.lock();
});

for (const [name, secret, before, after] of [
  ["after leaving device mode, no file holds the old key", "deviceKey", "device", "oldPassword"],
  ["after a change of password, no file holds the old wrap", "oldPasswordWrap", "oldPassword", "password"],
  ["after removePasskeys, no file holds a passkey's wrap", "passkeyWrap", "passkey", "passkeyRemoved"],
  ["after reset, no file holds the old wrap", "keyringWrap", "keyring", "reset"],
]) {
  test(name, ({ owner: { copies, secrets } }) => {
    expect(filesWithSecret(copies[before], secrets[secret])).not.toEqual([]);
    expect(filesWithSecret(copies[after], secrets[secret])).toEqual([]);
  });
}

test("after leaving device mode, a copy with its logs cut back gives nothing", async ({ openCopy, owner }) => {
  const prepare = (copy) => cutLogsBack(copy, owner.copies.device);
  expect(await passwordsIn(await openCopy("oldPassword", { prepare }))).toEqual([]);
});

test("after a change of password, a copy with its logs cut back gives the old one nothing", async ({
  openCopy,
  owner,
}) => {
  const browser = await openCopy("password", { prepare: (copy) => cutLogsBack(copy, owner.copies.oldPassword) });
  await expect(browser.logins.unlock({ password: PASSWORDS.old })).rejects.toThrow();
  expect(await passwordsIn(browser)).toEqual([]);
});

test("after reset, sync refills no device vault, so a copy gives nothing", async ({ openCopy, owner }) => {
  const browser = await openCopy("reset", { willChange: true });
  expect(await browser.logins.getStatus()).toMatchObject({ state: "unlocked", protection: "device" });
  expect(await passwordsIn(browser)).toEqual([]);

  // The wait outlasts the browser's run, and ends with protect().
  await owner.keyring.unlock();
  await browser.restartBackground();
  const reason = async () => (await browser.logins.getStatus()).sync.error?.message;
  await expect.poll(reason).toMatch(/the vault was reset/);
  expect(await passwordsIn(browser)).toEqual([]);
  await browser.logins.protect({ mode: "password", password: PASSWORDS.current });
  await expect.poll(() => passwordsIn(browser)).toEqual(ALL);
});
