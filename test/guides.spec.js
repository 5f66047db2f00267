/* global guide */
import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixtures.js";

const IMPORT = /^import .*\n/gm;

function snippetsOf(page) {
  return readFileSync(new URL(`../${page}`, import.meta.url), "utf8").match(/(?<=```[jt]s\n).*?(?=```)/gs);
}

/** A snippet as a global function that gives one of its variables. */
function asFunction(snippet, result) {
  return `${snippet.match(IMPORT).join("")} globalThis.${result} = async () => { ${snippet.replace(IMPORT, "")} return ${result}; };`;
}

test("the README's snippets move, save and read a key, and save and find a login", async ({ launch }) => {
  const [background, secretsPage, loginsPage, ...others] = snippetsOf("README.md");
  expect(others).toEqual([]);
  const page = `${asFunction(secretsPage, "apiKey")} ${asFunction(loginsPage, "login")}`;
  const browser = await launch({
    extension: { install: false, connect: false, permissions: ["storage"], background, page },
  });
  await browser.background.evaluate(() => chrome.storage.local.set({ apiKey: "sk-old" }));
  await browser.restartBackground();
  await expect.poll(() => browser.logins.search()).toMatchObject([{ password: '"sk-old"' }]);

  const options = await browser.openPage();
  expect(await options.evaluate(() => globalThis.apiKey())).toBe("sk-1234");
  expect(await options.evaluate(() => globalThis.login())).toMatchObject({ username: "ada", password: "s3cret" });
  expect(await options.evaluate(() => chrome.storage.local.get("apiKey"))).toEqual({});
});

test("the roaming guide's snippets turn it on", async ({ launch }) => {
  const [background, page, ...others] = snippetsOf("docs/roaming.md");
  expect(others).toEqual([]);
  const extension = { install: false, connect: false, background, page: `${page} globalThis.guide = { turnOn };` };
  const options = await (await launch({ extension })).openPage();
  expect(await options.evaluate(() => guide.turnOn("maple otter canyon drum"))).toBe("on");
});
