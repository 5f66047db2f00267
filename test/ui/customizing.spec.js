import { readFileSync } from "node:fs";
import { expect, test } from "../support/fixtures.js";
import { keyboardUser } from "./keyboard-user.js";
import { PASSWORD, twice } from "./extension.js";

const GUIDE = readFileSync(new URL("../../docs/elements.md", import.meta.url), "utf8");
const snippets = (language) => GUIDE.match(new RegExp(`(?<=\`\`\`${language}\\n).*?(?=\`\`\`)`, "gs"));

test("the guide's snippets show, style and translate the elements", async ({ launch }) => {
  const [setUp, translation, ...others] = snippets("js");
  expect(others).toEqual([]);
  const messages = { ...JSON.parse(snippets("json")[0]), logins_setPassword: { message: "Festlegen" } };
  const extension = {
    options: { protection: "password" },
    page: `const render = () => (globalThis.renders = 1), clear = () => (globalThis.renders = 0); ${translation} ${setUp}`,
    manifest: { default_locale: "en" },
    files: {
      "_locales/en/messages.json": JSON.stringify(messages),
      "page.html": `<!doctype html><html lang="en"><meta charset="utf-8"><title>Guide</title>
        <style>${snippets("css")[0]}</style>${snippets("html")[0]}<script src="page.js"></script>`,
    },
  };
  const browser = await launch({ extension });
  const realm = await browser.openPage();
  const user = await keyboardUser(browser, realm);
  await user.sees("Festlegen");
  const look = await realm.evaluate(() => {
    const { backgroundColor, textTransform } = getComputedStyle(globalThis.kit.named("Festlegen"));
    return { backgroundColor, textTransform };
  });
  expect(look).toEqual({ backgroundColor: "rgb(102, 51, 153)", textTransform: "uppercase" });

  await user.submit(twice(PASSWORD));
  await expect.poll(() => realm.evaluate(() => globalThis.renders)).toBe(1);
  await user.press("Lock now");
  await user.sees("Gesperrt");
  expect(await user.names()).toContain("Entsperren");
  expect(await realm.evaluate(() => globalThis.renders)).toBe(0);

  await browser.logins.unlock({ password: PASSWORD });
  await user.sees("Lock now");
  await realm.evaluate(() => document.querySelector("logins-gate").setAttribute("confirm", ""));
  await user.sees("Confirm that it is you");
});
