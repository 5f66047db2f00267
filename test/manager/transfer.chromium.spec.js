import { readFileSync } from "node:fs";
import { zipWithGap } from "../transfer/support/exports.js";
import { expect, test } from "./fixtures.js";
import { formLogin, MIXED_CSV } from "./samples.js";

const saved = [formLogin("bank.example", "ada"), formLogin("mail.example", "ada")];

async function download({ page }, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await file.path(), "utf8");
}

test("a picked file is previewed, imported as chosen, and reported by row", async ({ manager, logins }) => {
  const { page, button, field, contents, count } = manager;
  const summary = page.locator("#import-summary li");
  const { rows } = await logins.import(saved);
  await button("Import").click();
  const [picker] = await Promise.all([page.waitForEvent("filechooser"), button("Choose a file").click()]);
  await picker.setFiles({ name: "mixed.csv", mimeType: "text/csv", buffer: Buffer.from(MIXED_CSV) });

  await expect(summary).toHaveText([
    "To add: 1",
    "Already saved: 1",
    "In conflict, to leave out: 1",
    "To leave out: 1",
  ]);
  await expect(page.locator("#import-warnings")).toHaveText("Notes are not imported (row 4).");
  await field("Use the file’s").check();
  await expect(summary).toHaveText(["To add: 1", "To update: 1", "Already saved: 1", "To leave out: 1"]);
  expect(await logins.search()).toMatchObject(saved);
  expect(await contents()).not.toContain("secret-");

  await button("Import 2 logins").click();
  await expect(page.locator("#import-report tbody tr")).toHaveText([
    /^5WikiLeft out: .*password/,
    "2bank.exampleadaUpdated",
    "3mail.exampleadaAlready saved",
    "4shop.exampleadaAdded",
  ]);
  expect((await logins.get(rows[0].id)).password).toBe("secret-from-file");
  expect(await logins.getHistory(rows[0].id)).toMatchObject([{ password: "secret-bank.example" }]);
  await expect(page.locator("#import-report")).toContainText("Keep it somewhere safe");
  await button("Done").click();
  await expect(count).toHaveText("3 logins");
});

test("a dropped file shows its progress, and every row of its report can be reached", async ({ manager, logins }) => {
  const { page, button } = manager;
  await expect(page.getByText("No logins yet")).toBeVisible();
  const dataTransfer = await page.evaluateHandle(() => {
    const rows = Array.from({ length: 150 }, (_, index) => `https://site${index}.example,ada,secret`);
    const dropped = new DataTransfer();
    dropped.items.add(new File([["url,username,password", ...rows].join("\n")], "many.csv"));
    return dropped;
  });
  await page.dispatchEvent("main", "dragenter", { dataTransfer });
  await expect(page.getByText("Drop to import")).toBeVisible();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(button("Import 150 logins")).toBeVisible();

  await page.evaluate(() => {
    const real = chrome.logins.import;
    chrome.logins.import = (...args) => new Promise((resolve) => (window.release = () => resolve(real(...args))));
  });
  await button("Import 150 logins").click();
  await expect(page.getByRole("progressbar", { name: "Importing 150 logins…" })).toBeVisible();
  await page.evaluate(() => window.release());
  await button("Show more (50 left)").click();
  await expect(page.locator("tbody tr")).toHaveCount(150);
  await expect(page.locator("#import-report")).toContainText("Delete it");
  expect(await logins.count()).toBe(150);
});

test("a file that cannot be read says why, and a cancelled preview saves nothing", async ({ manager, logins }) => {
  const { page, button, chooseFile, dialog } = manager;
  await chooseFile(
    "vault.json",
    '{"encrypted":true,"passwordProtected":true,"encKeyValidation_DO_NOT_EDIT":"2.a","data":"2.b"}',
  );
  await expect(dialog.getByRole("alert")).toContainText("encrypted");
  await chooseFile("empty.csv", "");
  await expect(dialog.getByRole("alert")).toContainText("empty");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(65 * 2 ** 20)], "huge.csv"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(dialog.getByRole("alert")).toContainText("64 MiB");

  // An archive's size does not count, as only its export is read.
  await page.evaluate(
    ([before, gap, after]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(before), new Uint8Array(gap), Uint8Array.from(after)], "big.zip"),
      );
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    },
    zipWithGap({ "a.csv": MIXED_CSV }, 70 * 2 ** 20),
  );
  await expect(button("Import 3 logins")).toBeVisible();
  await button("Cancel").click();
  await expect(dialog).toBeHidden();
  expect(await logins.count()).toBe(0);
});

test("the columns of an unknown table are chosen, and chosen again from the preview", async ({ manager, logins }) => {
  const { page, button, field, chooseFile, contents, dialog, violations } = manager;
  await chooseFile("mine.csv", "Who,Key,Where,Nick\nada,secret-1,https://a.example/in,lovelace");
  await expect(field("Website").locator("option:checked")).toHaveText("Column 3: Where (https://a.example)");
  await button("Preview").click();
  await expect(dialog.getByRole("alert")).toContainText("Choose a column");
  await field("Username").selectOption("Column 4: Nick");
  await field("Password").selectOption("Column 2: Key");
  expect(await violations()).toEqual([]);
  expect(await contents()).not.toContain("secret-");
  await button("Preview").click();
  await expect(page.locator("tbody tr")).toHaveText(["2a.examplelovelaceTo add"]);
  await expect(page.locator("#import-warnings")).toContainText('"Who"');

  await button("Choose columns").click();
  await field("Username").selectOption("Column 1: Who");
  await button("Preview").click();
  await button("Import 1 login").click();
  await expect(button("Done")).toBeVisible();
  expect(await logins.search()).toMatchObject([{ origin: "https://a.example", username: "ada", password: "secret-1" }]);
});

test("an old LastPass file's &amp; is decoded only when asked", async ({ manager, logins }) => {
  const { page, button, chooseFile } = manager;
  await chooseFile(
    "lastpass.csv",
    "url,username,password,extra,name,grouping,fav\nhttps://a.example,ada,x&amp;y,,A,,0",
  );
  await page.getByRole("checkbox").click();
  await expect(page.getByRole("checkbox")).toBeChecked();
  await button("Import 1 login").click();
  await expect(button("Done")).toBeVisible();
  expect(await logins.search()).toMatchObject([{ password: "x&y" }]);
});

test("an export warns first, and its JSON restores everything", async ({ manager, logins }) => {
  const { button, dialog, chooseFile, count } = manager;
  const history = [{ password: "secret-old", replacedAt: 1e12 }];
  await logins.import([
    formLogin("a.example", "ada", { history, password: "ü\n=" }),
    { httpRealm: "API", username: "", password: "t" },
  ]);
  const before = await logins.search();
  await expect(count).toHaveText("2 logins");
  await button("Export").click();
  await expect(dialog).toContainText("plain text");
  const text = await download(manager, "Export 2 logins");

  await logins.removeAll();
  await chooseFile("logins.json", text);
  await button("Import 2 logins").click();
  await expect(button("Done")).toBeVisible();
  expect(await logins.search()).toEqual(before);
  expect(await logins.getHistory(before[0].id)).toEqual(history);
});

test("CSV with a formula in it is written only after a second warning, unaltered", async ({ manager, logins }) => {
  const { button, field, dialog } = manager;
  await logins.create(formLogin("a.example", "ada", { password: "=1+1" }));
  await button("Export").click();
  await field("CSV").check();
  await button("Export 1 login").click();
  await expect(dialog.getByRole("alert")).toContainText("formula");
  await expect(button("Export 1 login")).toBeDisabled();
  await dialog.getByRole("checkbox").check();
  expect(await download(manager, "Export 1 login")).toContain('"https://a.example","ada","=1+1"');
});
