import { resolve } from "node:path";
import axe from "axe-core";
import { expect, test as base } from "../../src/testing/playwright.js";

export { expect };

/** A page of the manager, with its controls found as a person finds them. */
export function controlsOf(page) {
  return {
    page,
    button: (name) => page.getByRole("button", { name, exact: true }),
    field: (name) => page.getByLabel(name, { exact: true }),
    option: (name) => page.getByRole("listbox").getByRole("option", { name }),
    titles: page.locator("[role=option] bdi:first-child"),
    search: page.getByRole("searchbox"),
    count: page.locator(".sidebar").getByRole("status"),
    detail: page.getByRole("region", { name: "Login details" }),
    dialog: page.getByRole("dialog"),

    /** The markup, and what the inputs hold. */
    contents: () =>
      page.evaluate(() =>
        [
          document.documentElement.outerHTML,
          ...[...document.querySelectorAll("input")].map(({ value }) => value),
        ].join(),
      ),

    async setPassword(password) {
      await page.getByLabel("New password", { exact: true }).fill(password);
      await page.getByLabel("Repeat the password").fill(password);
      await page.keyboard.press("Enter");
      await expect(page.getByRole("button", { name: "Change password" })).toBeVisible();
    },

    chooseFile: (name, text) => page.setInputFiles("#import-file", { name, mimeType: "", buffer: Buffer.from(text) }),

    /** Reads the clipboard by pasting, which needs no permission. */
    async pasted() {
      await page.evaluate(() => {
        window.pasted = new Promise((resolve) => {
          const take = (event) => (event.preventDefault(), resolve(event.clipboardData.getData("text")));
          addEventListener("paste", take, { once: true });
        });
      });
      await page.keyboard.press("ControlOrMeta+v");
      return page.evaluate(() => window.pasted);
    },

    async violations() {
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
    },
  };
}

export const test = base.extend({
  extensionPath: resolve("dist/chromium"),

  /** Opens a page of the extension. The test fails if it throws, logs an error, or asks for anything from outside. */
  async open({ context, extensionId }, use) {
    const root = `chrome-extension://${extensionId}/`;
    const faults = [];
    await use(async (path) => {
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => faults.push(error.stack));
      // A request that the content security policy stops shows up here.
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on(
        "request",
        (request) => request.url().replace("blob:", "").startsWith(root) || faults.push(request.url()),
      );
      await page.goto(root + path);
      return controlsOf(page);
    });
    expect(faults).toEqual([]);
  },

  manager: async ({ open }, use) => use(await open("manager.html")),
});
