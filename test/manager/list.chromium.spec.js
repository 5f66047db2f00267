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
    "Site (Z–A)": "dca",
    Username: "cda",
    "Last used": "dca",
    "Last changed": "cad",
    "Reused first": "cda",
    "Site (A–Z)": "acd",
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

test("10,000 logins arrive as events, and only the rows in view are in the page", async ({ manager, logins }) => {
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
  const [{ id }] = await logins.search({ username: "user123" });
  await logins.update(id, { username: "user123-edited" });
  await expect(option("user123-edited")).toBeVisible();
  expect(await page.evaluate(() => window.reads)).toBe(reads);
  // An import too large for events gives `onMissed`, and so one read.
  expect(reads).toBeLessThanOrEqual(1);
});

test("a wrong import of 10,000 is selected and removed, and that can be undone", async ({ manager, logins }) => {
  const { page, button, chooseFile, count, dialog } = manager;
  const kept = await logins.create(formLogin("kept.example", "ada"));
  const rows = manyLogins(10_000).map(({ origin, username, password }) => [origin, username, password].join());
  await expect(count).toHaveText("1 login");
  await chooseFile("wrong.csv", ["url,username,password", ...rows].join("\n"));
  await button("Import 10,000 logins").click();
  await button("Select the 10,000 added logins").click();
  await expect(count).toHaveText("10,000 selected");
  await button("Remove").click();
  await dialog.getByRole("button", { name: "Remove 10,000 logins" }).click();
  await expect(page.getByText("Removed 10,000 logins")).toBeVisible();
  expect(await logins.search()).toEqual([kept]);
  await button("Undo").click();
  await expect(count).toHaveText("10,001 logins");
});

test("select all takes only what the search shows", async ({ manager, logins }) => {
  const { button, field, search, count } = manager;
  await logins.import([...manyLogins(3), formLogin("kept.example", "ada")]);
  await search.fill("site");
  await button("Select").click();
  await field("Select all").check();
  await button("Remove").click();
  await button("Remove 3 logins").click();
  await expect(count).toHaveText("0 of 1 login");
  expect(await logins.search()).toMatchObject([{ username: "ada" }]);
});

test("at 360 pixels a title breaks before a dot", async ({ manager, logins }) => {
  const { page, option } = manager;
  await page.setViewportSize({ width: 360, height: 640 });
  await logins.create(formLogin("online.banking.examplebank.com", "ada"));
  await option("examplebank").click();
  const linesOfParts = await page.locator(".detail h2 bdi").evaluate((title) =>
    [...title.childNodes]
      .filter((node) => node instanceof Text)
      .map((part) => {
        const range = new Range();
        range.selectNode(part);
        return range.getClientRects().length;
      }),
  );
  expect(linesOfParts).toEqual([1, 1, 1, 1]);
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
