import { expect, test } from "./fixtures.js";
import { formLogin, MIXED_CSV, PRIMARY } from "./samples.js";

/** At 200% zoom, a window of 1280 by 720 has half as many CSS pixels each way. */
const CONDITIONS = {
  "light colours": [{ colorScheme: "light" }, 1280, 720],
  "dark colours at 200% zoom": [{ colorScheme: "dark" }, 640, 360],
  "forced colours at 320 pixels": [{ forcedColors: "active" }, 320, 640],
};

function sidewaysScrollers() {
  return [...document.querySelectorAll("html, header, footer, main, section, dialog, [role=listbox]")]
    .filter((element) => element.scrollWidth > element.clientWidth + 1)
    .map((element) => element.outerHTML.slice(0, 80));
}

for (const [name, [media, width, height]] of Object.entries(CONDITIONS)) {
  test(`every screen fits and passes axe in ${name}`, async ({ manager, logins }) => {
    const { page, button, field, option, chooseFile } = manager;
    await page.emulateMedia(media);
    await page.setViewportSize({ width, height });
    async function check(shown) {
      await expect(shown).toBeVisible();
      expect(await manager.violations()).toEqual([]);
      expect(await page.evaluate(sidewaysScrollers)).toEqual([]);
    }
    await check(page.getByText("No logins yet"));

    const long = "a-long-name-".repeat(5);
    const history = [{ password: "old", replacedAt: 1e12 }];
    await logins.import([
      formLogin("bank.example", "ada", { password: long, history }),
      formLogin(`${long}x.example`, long, { password: long }),
      formLogin("mail.example", "ada"),
    ]);
    await check(option("mail.example"));
    await option("bank.example").click();
    await page.getByText("1 earlier password").click();
    await button("Show password").click();
    await check(page.locator("code"));

    await button("Edit").click();
    await page.getByText("Form details").click();
    await field("Website").fill("mail.example");
    await button("Save").click();
    await check(page.getByRole("alert"));
    await button("Cancel").click();

    await button("Import").click();
    await check(button("Choose a file"));
    await chooseFile("mixed.csv", MIXED_CSV);
    await check(page.getByRole("table"));
    await page.locator("#import-confirm").click();
    await check(button("Done"));
    await button("Done").click();
    for (const tool of ["Export", "Lock"]) {
      await button(tool).click();
      await check(page.getByRole("dialog"));
      await button("Close").click();
    }

    // A narrow window shows one pane at a time.
    if (await button("All logins").isVisible()) await button("All logins").click();
    await button("Select").click();
    await check(field("Select all"));
    await button("Done").click();
    await option("bank.example").click();
    await button("Remove").click();
    await check(button("Undo"));
    await logins.protect({ mode: "password", password: PRIMARY });
    await logins.lock();
    await check(button("Unlock"));
    await button("Forgot your password?").click();
    await check(button("Delete and reset"));
  });
}
