import { startSite } from "../support/site.js";
import { expect, test as base } from "./fixtures.js";
import { formLogin, PRIMARY } from "./samples.js";

const test = base.extend({
  launchOptions: [{ args: ["--enable-unsafe-extension-debugging"] }, { scope: "worker" }],

  /**
   * Presses the extension's toolbar button on a web page, which is what grants `activeTab`.
   * Playwright cannot reach the bubble that opens, so the same page is then loaded in a tab behind the site's.
   */
  async popupOn({ context, extensionId, open }, use) {
    const site = await startSite();
    await use(async (host, { press = true } = {}) => {
      const url = new URL(site.page("<title>A site</title>"));
      url.hostname = host;
      const popup = await open("popup.html");
      const tab = await context.newPage();
      await tab.goto(url.href);
      if (press) {
        const session = await context.browser().newBrowserCDPSession();
        const { targetInfos } = await session.send("Target.getTargets", { filter: [{ type: "tab" }] });
        const { targetId } = targetInfos.find((target) => target.url === url.href);
        await session.send("Extensions.triggerAction", { id: extensionId, targetId });
      }
      await popup.page.reload();
      return { ...popup, origin: url.origin };
    });
    await site.close();
  },
});

test("the popup lists the tab's logins, own origin first, and copies from them", async ({ popupOn, logins }) => {
  const { page, origin, button, pasted, contents, violations } = await popupOn("www.shop.localhost");
  await expect(page.getByText("No logins are saved for this site")).toBeVisible();
  await logins.import([
    formLogin("shop", "ada", { origin: "http://accounts.shop.localhost" }),
    formLogin("own", "zed", { origin }),
    formLogin("other", "stranger", { origin: "http://other.localhost" }),
  ]);
  await expect(page.getByRole("listitem")).toHaveText([/^zed/, /^adahttp:\/\/accounts\.shop\.localhost/]);

  await button("Copy password of zed").click();
  await expect.poll(pasted).toBe("secret-own");
  await button("Copy username ada").click();
  await expect.poll(pasted).toBe("ada");
  expect(await contents()).not.toContain("secret-");
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    expect(await violations()).toEqual([]);
  }
});

test("the popup adds a login for the site, locks and unlocks", async ({ popupOn, logins }) => {
  const { page, origin, button, field, contents, violations } = await popupOn("127.0.0.1");
  await logins.create(formLogin("own", "taken", { origin }));
  await button("Add a login for this site").click();
  await field("Username").fill("taken");
  await field("Password").fill("typed");
  await button("Save").click();
  await expect(field("Username")).toHaveAccessibleDescription(/already exists/);
  expect(await violations()).toEqual([]);
  await field("Username").fill("zelda");
  await field("Username").press("Enter");
  await expect(button("Add a login for this site")).toBeFocused();
  expect(await logins.search({ username: "zelda" })).toMatchObject([{ origin, password: "typed" }]);

  await logins.protect({ mode: "password", password: PRIMARY });
  await page.reload();
  await button("Lock").click();
  await field("Password").fill(PRIMARY);
  expect(await contents()).not.toContain("zelda");
  expect(await violations()).toEqual([]);
  await button("Unlock").click();
  await expect(page.getByRole("listitem")).toHaveCount(2);
});

test("the popup searches all logins, and copies from a match", async ({ popupOn, logins }) => {
  await logins.import([formLogin("bücher.de", "josé"), formLogin("other.example", "stranger")]);
  const { page, search, button, pasted, violations } = await popupOn("127.0.0.1", { press: false });
  await search.fill("jose");
  await expect(page.getByRole("listitem")).toHaveText([/bücher\.de/]);
  await button("Copy password of josé").click();
  await expect.poll(pasted).toBe("secret-bücher.de");
  expect(await violations()).toEqual([]);
});

test("a tab whose address is not given shows no logins, and Lock leads to protection", async ({
  popupOn,
  logins,
  context,
}) => {
  const { page, origin, button, contents } = await popupOn("127.0.0.1", { press: false });
  await logins.create(formLogin("own", "zelda", { origin }));
  await expect(page.getByRole("heading", { name: "This tab is not a website" })).toBeVisible();
  expect(await contents()).not.toContain("zelda");
  const [manager] = await Promise.all([context.waitForEvent("page"), button("Lock").click()]);
  await expect(manager.getByRole("button", { name: "Set password" })).toBeVisible();
});
