import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";
import { formLogin, manyLogins, MIXED_CSV, PRIMARY } from "./samples.js";

/** Deletes the vault's stored rows whose keys match, or the first few of them. */
function deleteRows(page, pattern, most = Infinity) {
  return page.evaluate(
    async ([pattern, most]) => {
      const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await settled(indexedDB.open("webext-logins"));
      const store = database.transaction("rows", "readwrite").objectStore("rows");
      const keys = (await settled(store.getAllKeys())).filter((key) => pattern.test(key));
      for (const key of keys.slice(0, most)) store.delete(key);
      await new Promise((resolve) => (store.transaction.oncomplete = resolve));
      database.close();
    },
    [pattern, most],
  );
}

async function confirmReset({ button, dialog, page }) {
  await expect(button("Delete and reset")).toBeDisabled();
  await dialog.getByRole("checkbox").check();
  await button("Delete and reset").click();
  await expect(page.getByRole("heading", { name: "No logins yet" })).toBeVisible();
}

test("device mode says what it means, and Lock leads to a password, a lock and back", async ({ manager, logins }) => {
  const { page, button, field, option, dialog } = manager;
  await logins.create(formLogin("a.example", "ada"));
  await expect(page.getByRole("contentinfo")).toContainText("anyone with a copy of this browser profile can read");

  await button("Lock").click();
  await expect(dialog.getByRole("radio")).toHaveCount(3);
  await field("New primary password").fill("short");
  await button("Save and lock").click();
  await expect(field("New primary password")).toHaveAccessibleDescription(/at least 8/);
  await field("New primary password").fill(PRIMARY);
  await button("Save and lock").click();
  await expect(field("Repeat the password")).toHaveAccessibleDescription(/differ/);
  await field("Repeat the password").fill(PRIMARY);
  await button("Save and lock").click();

  await expect(field("Primary password")).toBeFocused();
  await page.keyboard.type("wrong\n");
  await expect(field("Primary password")).toHaveAccessibleDescription(/not right/);
  await page.keyboard.type(`${PRIMARY}\n`);
  await expect(option("a.example")).toBeVisible();
  await expect(page.getByRole("contentinfo")).toContainText("Protected by your primary password");

  await button("Protection").click();
  await field("This device only").check();
  await expect(dialog).toContainText("puts the key back");
  await button("Save").click();
  await expect(dialog).toBeHidden();
  expect(await logins.getStatus()).toMatchObject({ protection: "device", hasPassword: false });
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
  await expect(page.getByRole("heading", { name: "Your logins are locked" })).toBeVisible();
  expect(await contents()).not.toMatch(/\.example|zelda|secret-|mixed/);
  await logins.unlock({ password: PRIMARY });
  await expect(option("two.example")).toBeVisible();
  expect(await contents()).not.toMatch(/one\.example|secret-|mixed/);
});

test("a forgotten password leads to a reset that has to be confirmed", async ({ manager, logins }) => {
  await logins.create(formLogin("a.example", "ada"));
  await logins.protect({ mode: "password", password: PRIMARY });
  await expect(manager.page.getByText("Protected by your primary password")).toBeVisible();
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
    await expect(page.getByRole("heading", { name: "Your logins can’t be read" })).toBeVisible();
  }
  await manager.button("Reset…").click();
  await confirmReset(manager);
});
