import { execFileSync } from "node:child_process";
import { ringClearingAlarm, useGrantedBuild, VAULT } from "./builds.js";
import { expect, test as base } from "./fixtures.js";
import { formLogin, PRIMARY } from "./samples.js";

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's dependencies from its first parameter */
const test = base.extend({ extensionPath: ({}, use) => useGrantedBuild(use) });

/** Runs a command that the page shows, with this build in the place of `npx --no-install webext-logins`. */
function runCommand(command, keyring, ...more) {
  const args = ["dist/node/cli.js", ...command.split(" ").slice(3), ...more];
  execFileSync(process.execPath, args, { env: { ...process.env, ...keyring.env } });
}

base("without the permission, the keyring is not set up, which is no fault", async ({ manager, logins }) => {
  const { page, button, dialog } = manager;
  await logins.create(formLogin("a.example", "ada"));
  await expect(button("Keyring: Not set up")).toBeVisible();
  await button("Settings").click();
  await expect(dialog.getByRole("button", { name: "Connect" })).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a copied password is cleared from the clipboard, and a username is left there", async ({ manager, logins }) => {
  const { page, button, pasted } = manager;
  const alarm = () => page.evaluate(() => chrome.alarms.get("clear-clipboard"));
  await logins.create(formLogin("a.example", "ada"));
  await button("Copy password").click();
  await expect.poll(alarm).toBeDefined();
  expect(await pasted()).toBe("secret-a.example");
  await page.evaluate(ringClearingAlarm);
  await expect.poll(pasted).toBe("");

  await button("Copy password").click();
  await expect.poll(alarm).toBeDefined();
  await button("Copy username").click();
  await expect.poll(alarm).toBeUndefined();
});

test.describe("with a host that is not registered for this vault", () => {
  test.use({ keyringVault: "another-vault" });

  test("the command that is shown makes sync work", async ({ manager, logins, keyring, extensionId, profilePath }) => {
    const { page, button, dialog, pasted } = manager;
    await logins.create(formLogin("a.example", "ada"));
    await button("Keyring: Host needed").click();
    await expect(dialog).toContainText("Changes waiting: 1");
    expect(await manager.violations()).toEqual([]);
    await button("Copy command").click();
    await expect(page.getByText("Copied.", { exact: true })).toBeVisible();
    const command = await pasted();
    expect(command).toBe(`npx --no-install webext-logins install --vault ${VAULT} --chromium ${extensionId}`);
    await expect(dialog.locator("code")).toHaveText(command);

    runCommand(command, keyring, "--user-data-dir", profilePath);
    await button("Sync now").click();
    await expect(dialog).toContainText("Up to date");
    await expect(dialog.locator("code")).toBeHidden();
  });
});

test.describe("with a host", () => {
  test.use({ keyringVault: VAULT });

  test("changes wait for a locked keyring, and come back from it after a reset", async ({
    manager,
    logins,
    keyring,
  }) => {
    const { button, dialog, option } = manager;
    await logins.create(formLogin("a.example", "ada"));
    await logins.sync();
    await keyring.lock();
    await logins.create(formLogin("b.example", "bo"));
    await button("Keyring: Waiting").click();
    await expect(dialog.getByRole("alert")).toContainText("keyring is locked");
    await expect(dialog).toContainText("Changes waiting: 1");
    await keyring.unlock();
    await button("Sync now").click();
    await expect(dialog).toContainText(/Up to date.*Synced: /);
    await button("Close").click();

    await logins.reset();
    await logins.sync();
    await expect(option("b.example")).toBeVisible();
  });

  test("a lost key leads, through the command that is shown, to a new one", async ({ manager, logins, keyring }) => {
    const { page, button, field, option } = manager;
    await logins.create(formLogin("a.example", "ada"));
    await logins.protect({ mode: "keyring", password: PRIMARY });
    await logins.lock();
    await expect(button("Unlock with the keyring")).toBeVisible();
    expect((await keyring.secretTool(["clear", "vault", VAULT])).status).toBe(0);
    await button("Unlock with the keyring").click();
    await expect(page.getByRole("alert")).toContainText("no longer holds");
    expect(await manager.violations()).toEqual([]);
    await field("Recovery password").fill(PRIMARY);
    await button("Unlock").click();
    await button("Protect again").click();
    await field("Recovery password").fill(PRIMARY);
    await button("Protect again").click();
    await expect(page.locator("code")).toContainText("set-aside");
    runCommand(await page.locator("code").textContent(), keyring);
    await button("Protect again").click();
    await expect(button("Protect again")).toBeHidden();

    await button("Lock").click();
    await button("Unlock with the keyring").click();
    await expect(option("a.example")).toBeVisible();
  });
});
