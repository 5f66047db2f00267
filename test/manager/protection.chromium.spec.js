import { readFileSync } from "node:fs";
import { RAW_ROWS } from "../faults/raw-rows.js";
import { expect, test } from "./fixtures.js";
import { formLogin, manyLogins, MIXED_CSV, PRIMARY } from "./samples.js";

/** Deletes, in both copies of the vault, the stored rows whose keys match, or the first few of them. */
async function deleteRows(page, pattern, most = Infinity) {
  await page.evaluate(RAW_ROWS);
  await page.evaluate(
    async ([pattern, most]) => {
      const [keys] = await globalThis.rawBoth((store) => store.getAllKeys());
      for (const key of keys.filter((key) => pattern.test(key)).slice(0, most)) {
        await globalThis.rawBoth((store) => store.delete(key));
      }
    },
    [pattern, most],
  );
}

async function confirmReset({ button, page }) {
  await page.getByRole("checkbox", { name: "I understand" }).check();
  await button("Delete and reset").click();
  await expect(page.getByRole("heading", { name: "No logins yet" })).toBeVisible();
}

test("device mode says what it means, and Lock leads to a password, a lock and back", async ({ manager, logins }) => {
  const { page, button, field, option, dialog } = manager;
  await logins.create(formLogin("a.example", "ada"));
  await expect(page.getByRole("contentinfo")).toContainText("anyone with a copy of this browser profile can read");

  await button("Lock").click();
  await expect(dialog).toContainText("first choose what will unlock them");
  await manager.setPassword(PRIMARY);
  await field("Lock when not used").selectOption("After 5 minutes");
  await expect.poll(async () => (await logins.getSettings()).autoLockMinutes).toBe(5);
  await expect(button("Add a passkey")).toBeVisible();
  await expect(button("Turn on roaming")).toBeVisible();
  await page.evaluate(RAW_ROWS);
  expect(JSON.stringify(await page.evaluate(() => globalThis.raw((rows) => rows.get("header"))))).toContain("argon2id");
  await button("Close").click();
  await button("Lock").click();

  await field("Password").fill("wrong");
  await page.keyboard.press("Enter");
  await expect(field("Password")).toHaveAccessibleDescription(/not right/);
  await page.keyboard.type(`${PRIMARY}\n`);
  await expect(option("a.example")).toBeVisible();
  await expect(page.getByRole("contentinfo")).toContainText("Protected by your password");
});

test("an export, and the removal of protection, each ask for the password", async ({ manager, logins }) => {
  const { page, button, field, dialog } = manager;
  await logins.create(formLogin("a.example", "ada"));
  await logins.protect({ mode: "password", password: PRIMARY });
  await expect(page.getByText("Protected by your password")).toBeVisible();
  async function confirm(submit) {
    await field("Current password").fill("wrong");
    await submit.click();
    await expect(field("Current password")).toHaveAccessibleDescription(/not right/);
    await expect(button("Export 1 login")).toHaveCount(0);
    expect((await logins.getStatus()).protection).toBe("password");
    await field("Current password").fill(PRIMARY);
    await submit.click();
  }

  await button("Export").click();
  await confirm(button("Continue"));
  const [file] = await Promise.all([page.waitForEvent("download"), button("Export 1 login").click()]);
  expect(readFileSync(await file.path(), "utf8")).toContain("secret-a.example");

  await button("Settings").click();
  await button("Remove protection").click();
  await confirm(button("Remove protection"));
  await expect(dialog).toContainText("No password is set");
});

test("a lock from elsewhere leaves nothing in the page, and none of it returns", async ({ manager, logins }) => {
  const { page, button, field, search, chooseFile, contents, option } = manager;
  await logins.import([formLogin("one.example", "zelda"), formLogin("two.example", "zelda")]);
  await logins.protect({ mode: "password", password: PRIMARY });
  await button("Remove").click();
  await expect(button("Undo")).toBeVisible();
  await search.fill("zelda");
  await button("Edit").click();
  await field("Password").fill("secret-typed");
  await chooseFile("mixed.csv", MIXED_CSV);
  await expect(page.getByRole("table")).toBeVisible();

  await logins.lock();
  await expect(page.getByRole("heading", { name: "Locked" })).toBeVisible();
  expect(await contents()).not.toMatch(/\.example|zelda|secret-|mixed/);
  await logins.unlock({ password: PRIMARY });
  await expect(option("two.example")).toBeVisible();
  expect(await contents()).not.toMatch(/one\.example|secret-|mixed/);
});

test("a forgotten password leads to a reset that has to be confirmed", async ({ manager, logins }) => {
  await logins.create(formLogin("a.example", "ada"));
  await logins.protect({ mode: "password", password: PRIMARY });
  await expect(manager.page.getByText("Protected by your password")).toBeVisible();
  await manager.button("Lock").click();
  await manager.button("Forgot your password?").click();
  await confirmReset(manager);
  expect(await logins.getStatus()).toMatchObject({ state: "unlocked", protection: "device" });
});

test("a damaged vault says so, shows and exports the rest, and can be reset", async ({
  open,
  logins,
  restartWorker,
}) => {
  await logins.import(manyLogins(400));
  await deleteRows((await open("popup.html")).page, /^page-/, 1);
  await restartWorker();
  const rest = (await logins.search({ skipDamaged: true })).length;
  expect(rest).toBeGreaterThan(0);
  expect(rest).toBeLessThan(400);

  const manager = await open("manager.html");
  const { page, button, count, dialog } = manager;
  await expect(page.getByRole("alert")).toContainText("damaged");
  await expect(count).toHaveText(`${rest} logins`);
  expect(await manager.violations()).toEqual([]);
  await button("Export the rest").click();
  await expect(dialog).toContainText("only the logins that can still be read");
  const [file] = await Promise.all([page.waitForEvent("download"), button(`Export ${rest} logins`).click()]);
  expect(JSON.parse(readFileSync(await file.path(), "utf8")).logins).toHaveLength(rest);

  await button("Reset…").click();
  await confirmReset(manager);
  await expect(page.getByRole("alert")).toBeHidden();
});

test("a vault that has vanished is not shown as an empty or a locked one", async ({ open, logins, restartWorker }) => {
  await logins.create(formLogin("a.example", "ada"));
  await deleteRows((await open("popup.html")).page, /./);
  await restartWorker();
  const [popup, manager] = [await open("popup.html"), await open("manager.html")];
  for (const { page } of [popup, manager]) {
    await expect(page.getByRole("heading", { name: "Your saved data can’t be read" })).toBeVisible();
  }
  await manager.button("Reset…").click();
  await confirmReset(manager);
});
