import { execFileSync } from "node:child_process";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { CHILD, openElements, PASSWORD, withElements } from "./extension.js";

const VAULT = "elements";
const INSTALL_URL = "https://example.org/setup";

test("the keyring is set up through installUrl, locks, and outlives the loss of its key", async ({
  launch,
  keyring,
}) => {
  const extension = withElements({ options: { keyring: { vault: VAULT, installUrl: INSTALL_URL } } });
  const browser = await launch({ extension, keyring, host: false });
  await browser.logins.create(numbered(1)[0]);
  const user = await openElements(browser);

  await test.step("without a host there is a link, and no command", async () => {
    await user.reaches("host-missing", "is not installed");
    expect(await user.page.evaluate(() => globalThis.kit.named("Get the helper program").href)).toBe(INSTALL_URL);
    expect(await user.text()).not.toContain("npx");
    await browser.installHost(VAULT);
    await user.press("Sync now");
    await user.reaches("keyring-synced", "Up to date");
  });

  await test.step("changes wait for a locked keyring", async () => {
    await keyring.lock();
    await browser.logins.create(numbered(2)[1]);
    await user.reaches("keyring-locked", "The system keyring is locked");
    await keyring.unlock();
    await user.press("Sync now");
    await user.sees("Up to date");
  });

  await test.step("the keyring takes the key, with a recovery password", async () => {
    await user.press("Use the system keyring");
    await user.reaches("use-keyring", "if the keyring is ever lost");
    await user.submit({ "Recovery password (optional)": PASSWORD, "Repeat the password": PASSWORD });
    await user.sees("Protected by your system keyring");
    await user.press("Lock now");
    await user.reaches("locked-keyring", "Your system keyring holds the key");
    await user.press("Unlock with the keyring");
    await user.sees(CHILD);
  });

  await test.step("a lost key is told of, and the recovery password leads to a new one", async () => {
    await user.press("Lock now");
    await user.sees("Your system keyring holds the key");
    expect((await keyring.secretTool(["clear", "vault", VAULT])).status).toBe(0);
    await user.press("Unlock with the keyring");
    await user.reaches("key-missing", "no longer holds the key");
    await user.submit({ "Recovery password": PASSWORD });
    await user.reaches("key-lost", "The keyring has lost the key");
    execFileSync(process.execPath, ["dist/node/cli.js", "set-aside", "--vault", VAULT], { env: browser.env });
    await user.press("Protect again");
    await user.submit({ "Recovery password": PASSWORD });
    await expect.poll(user.text).not.toContain("The keyring has lost the key");
    await user.press("Lock now");
    await user.press("Unlock with the keyring");
    await user.sees(CHILD);
    expect(await browser.logins.count()).toBe(2);
  });
});
