import { expect, test } from "webext-logins/playwright";

test("an account saved in the popup outlives the browser", async ({ page, extensionId, logins, restartBrowser }) => {
  await logins.create({ httpRealm: "account", username: "alice", password: "seeded" });
  await page.goto(`chrome-extension://${extensionId}/popup.html`);
  await expect(page.getByRole("status")).toHaveText("Accounts: alice");

  await page.getByLabel("Username").fill("bob");
  await page.getByLabel("Password").fill("typed");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("status")).toHaveText("Accounts: alice, bob");

  await restartBrowser();
  expect(await logins.search({ username: "bob" })).toMatchObject([{ password: "typed" }]);
});
