import { expect, test } from "../support/fixtures.js";
import { addAuthenticator, callPasskey } from "./authenticator.js";
import { KEYS_EXTENSION, PASSWORD } from "./extension.js";

// Firefox's virtual authenticator comes in one kind, with one PRF key for all its credentials.
test.use({ sharedExtension: KEYS_EXTENSION });
test.beforeEach(({ shared }) => shared.logins.protect({ mode: "password", password: PASSWORD }));

test("an authenticator without PRF is unsupported, and no weaker passkey is saved", async ({ shared }) => {
  const page = await shared.openPage();
  await addAuthenticator(shared, page, { hasPrf: false });
  await expect(callPasskey(page, "addPasskey")).rejects.toMatchObject({
    code: "unsupported",
    message: expect.stringContaining("no PRF"),
  });
  expect(await shared.logins.getPasskeys()).toEqual([]);
});

test("an authenticator that gives its PRF only at get is asked twice, and unlocks", async ({ shared }) => {
  const page = await shared.openPage();
  const authenticator = await addAuthenticator(shared, page, { hasPrf: false, hasHmacSecret: true });
  await callPasskey(page, "addPasskey");
  expect((await authenticator.credentials())[0].signCount).toBeGreaterThan(1);
  await shared.logins.lock();
  await callPasskey(page, "unlockWithPasskey");
  expect((await shared.logins.getStatus()).state).toBe("unlocked");
});

test("each of two passkeys that were made at once, with different salts, unlocks", async ({ shared }) => {
  const pages = [await shared.openPage(), await shared.openPage()];
  for (const page of pages) {
    await page.page.bringToFront();
    await addAuthenticator(shared, page);
    await page.evaluate(() => globalThis.passkey.addPasskey({ ...globalThis.logins, getPasskeys: async () => [] }));
  }
  expect(new Set((await shared.logins.getPasskeys()).map(({ salt }) => salt)).size).toBe(2);
  for (const page of pages) {
    await shared.logins.lock();
    await page.page.bringToFront();
    await callPasskey(page, "unlockWithPasskey");
    expect((await shared.logins.getStatus()).state).toBe("unlocked");
  }
});

test("another passkey's secret is a wrong password", async ({ shared }) => {
  const page = await shared.openPage();
  await addAuthenticator(shared, page);
  await callPasskey(page, "addPasskey");
  await callPasskey(page, "addPasskey");
  await shared.logins.lock();
  const unlockAsOther = async () => {
    const { logins, passkey } = globalThis;
    const [first, second] = await logins.getPasskeys();
    const unlock = (given) => logins.unlock({ passkey: { ...given.passkey, id: second.id } });
    await passkey.unlockWithPasskey({ getPasskeys: async () => [first], unlock });
  };
  await expect(page.evaluate(unlockAsOther)).rejects.toMatchObject({ code: "wrongPassword" });
  expect((await shared.logins.getStatus()).state).toBe("locked");
});

test("a prompt that is cancelled while it waits leaves the vault locked, and can be repeated", async ({ shared }) => {
  const page = await shared.openPage();
  const authenticator = await addAuthenticator(shared, page);
  await callPasskey(page, "addPasskey");
  await shared.logins.lock();
  await authenticator.setPresent(false);
  const cancel = () => globalThis.passkey.unlockWithPasskey(globalThis.logins, { signal: AbortSignal.timeout(200) });
  await expect(page.evaluate(cancel)).rejects.toMatchObject({ code: "permission", reason: "dismissed" });
  expect((await shared.logins.getStatus()).state).toBe("locked");
  await authenticator.setPresent(true);
  await callPasskey(page, "unlockWithPasskey");
  expect((await shared.logins.getStatus()).state).toBe("unlocked");
});
