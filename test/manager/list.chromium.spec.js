import { expect, test } from "./fixtures.js";
import { formLogin, manyLogins } from "./samples.js";

test("the list filters as you type, announces the count, sorts and flags reuse", async ({ manager, logins }) => {
  const { page, search, count, titles, field, option, detail } = manager;
  await logins.import([
    formLogin("www.c.example", "Ada", { password: "same", timeLastUsed: 2, timePasswordChanged: 3 }),
    formLogin("a.example", "cy", { timeLastUsed: 1, timePasswordChanged: 2 }),
    formLogin("d.example", "bo", { password: "same", timeLastUsed: 3, timePasswordChanged: 1 }),
  ]);
  await expect(count).toHaveText("3 logins");
  const orders = {
    "Name (Z–A)": "dca",
    Username: "cda",
    "Last used": "dca",
    "Last changed": "cad",
    "Reused first": "cda",
    "Name (A–Z)": "acd",
  };
  for (const [label, order] of Object.entries(orders)) {
    await field("Sort by").selectOption({ label });
    await expect(titles).toHaveText([...order].map((letter) => new RegExp(`${letter}.example`)));
  }

  await expect(option("Reused")).toHaveCount(2);
  await search.pressSequentially("aDA");
  await expect(count).toHaveText("1 of 3 logins");
  await detail.getByRole("button", { name: "d.example" }).click();
  await expect(page.getByRole("heading", { name: "d.example" })).toBeVisible();
  await expect(search).toHaveValue("");

  await search.fill("same");
  await expect(count).toHaveText("0 of 3 logins");
  await expect(page.getByRole("heading", { name: "No logins match" })).toBeVisible();
});

test("10,000 logins arrive in a few reads, and only the rows in view are in the page", async ({ manager, logins }) => {
  const { page, count, titles, search, option } = manager;
  await expect(page.getByText("No logins yet")).toBeVisible();
  await page.evaluate(() => {
    const { search } = chrome.logins;
    window.reads = 0;
    chrome.logins.search = (query) => (window.reads++, search(query));
  });
  await logins.import(manyLogins(10_000));
  await expect(count).toHaveText("10,000 logins");
  expect(await titles.count()).toBeLessThan(50);

  await page.getByRole("listbox").evaluate((list) => (list.scrollTop = list.scrollHeight / 2));
  await expect(option("site5003.example")).toBeInViewport();
  await page.getByRole("listbox").press("End");
  await expect(option("site9999.example")).toBeInViewport();
  await expect(option("site9999.example")).toHaveAttribute("aria-posinset", "10000");
  await search.fill("user123");
  await expect(count).toHaveText("11 of 10,000 logins");
  await expect(option("site123.example")).toBeInViewport();

  const reads = await page.evaluate(() => window.reads);
  expect(reads).toBeGreaterThan(0);
  expect(reads).toBeLessThan(20);
});

test("a login's text stays text, and only http and https origins are links", async ({ manager, logins }) => {
  const { page, option, detail, button } = manager;
  const markup = '<img src="x"><b>$1</b>';
  const realm = (origin, username) => ({ origin, httpRealm: markup, username, password: markup + username });
  const others = ["javascript://a.example", "ftp://a.example", "chrome://settings", "file://", "addon:<i>x</i>"];
  await logins.import([
    realm("http://web.example", markup),
    ...others.map((origin, index) => realm(origin, `other${index}`)),
  ]);

  for (const [index, origin] of others.entries()) {
    await option(`other${index}`).click();
    await expect(detail.getByRole("heading")).toHaveText(`${origin} (${markup})`);
    await expect(page.locator("a")).toHaveCount(0);
  }
  await option("web.example").click();
  await expect(page.locator("a")).toHaveAttribute("href", "http://web.example");
  await expect(page.locator("a")).toHaveAttribute("rel", "noreferrer");
  await button("Show password").click();
  await expect(detail.locator("code")).toHaveText(markup + markup);
  await button("Remove").click();
  await expect(page.getByText(`Removed http://web.example (${markup})`)).toBeVisible();
  await expect(page.locator("main :is(img, b, i)")).toHaveCount(0);
});

test("the keyboard alone adds, finds, reveals, edits, removes and restores a login", async ({ manager, logins }) => {
  const { page, button, field, search, dialog } = manager;
  const { keyboard } = page;
  const list = page.getByRole("listbox");
  await logins.import([formLogin("a.example", "ada"), formLogin("z.example", "zed")]);

  async function pressUntil(key, control) {
    for (
      let presses = 0;
      presses < 15 && !(await control.evaluate((one) => one === document.activeElement));
      presses++
    ) {
      await keyboard.press(key);
    }
    await expect(control).toBeFocused();
  }
  await expect(search).toBeFocused();
  await pressUntil("Tab", button("Add login"));
  await keyboard.press("Enter");
  await expect(field("Website")).toBeFocused();
  await keyboard.type("m.example");
  await pressUntil("Tab", field("Password"));
  await keyboard.type("typed\n");
  await expect(page.getByRole("heading", { name: "m.example" })).toBeFocused();

  await keyboard.press("/");
  await keyboard.type("example");
  await keyboard.press("ArrowDown");
  await expect(list).toBeFocused();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "z.example" })).toBeFocused();
  await pressUntil("Tab", button("Show password"));
  await keyboard.press("Space");
  await expect(page.getByText("secret-z.example")).toBeVisible();

  await pressUntil("Shift+Tab", button("Edit"));
  await keyboard.press("Enter");
  await expect(field("Website")).toBeFocused();
  await keyboard.type("x");
  await keyboard.press("Escape");
  await expect(button("Keep editing")).toBeFocused();
  await pressUntil("Tab", button("Discard"));
  await keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "z.example" })).toBeFocused();

  await keyboard.press("Escape");
  await expect(list).toBeFocused();
  await keyboard.press("Delete");
  await expect(page.getByText("Removed z.example")).toBeVisible();
  await expect(list).toBeFocused();
  await keyboard.press("ControlOrMeta+z");
  await expect(page.getByRole("heading", { name: "z.example" })).toBeVisible();

  await pressUntil("Shift+Tab", button("Import"));
  await keyboard.press("Enter");
  await expect(button("Choose a file")).toBeFocused();
  await keyboard.press("Escape");
  await expect(dialog).toBeHidden();
  await expect(button("Import")).toBeFocused();
});
