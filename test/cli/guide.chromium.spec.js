import { readFileSync } from "node:fs";
import { expect, test } from "../support/fixtures.js";

const GUIDE = readFileSync(new URL("../../docs/keyring.md", import.meta.url), "utf8");

test("the keyring guide's snippets send a user to the installer, and then reach the keyring", async ({
  launch,
  keyring,
}) => {
  const [background, page, ...others] = GUIDE.match(/(?<=```js\n)[^`]+/g);
  expect(others).toEqual([]);
  const extension = {
    install: false,
    connect: false,
    permissions: ["storage", "nativeMessaging", "alarms"],
    background,
    page: `${page}; globalThis.checkKeyring = checkKeyring;`,
  };
  const driver = await launch({ extension, keyring, host: false });
  const options = await driver.openPage();
  const check = () => options.evaluate(() => globalThis.checkKeyring());
  const link = "https://example.org/setup";
  expect(await check()).toEqual({ text: `The keyring host is not installed for this extension. See ${link}`, link });
  await driver.installHost("my-extension");
  expect(await check()).toEqual({ text: "Saved in the keyring." });
});
