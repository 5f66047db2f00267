import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { filesUnder, run, temporaryFolder } from "../cli/user.js";
import { buildTestExtension } from "../support/extension.js";

const PAGE = readFileSync("docs/testing.md", "utf8");
const SNIPPETS = Array.from(PAGE.matchAll(/```js\n(.*?)```/gs), ([, text]) => [/^\/\/ (\S+)\n/.exec(text)[1], text]);

const EXTENSION = {
  options: { keyring: { vault: "notes" } },
  manifest: { key: null },
  files: {
    "options.html": '<label>Token <input></label><button>Save</button><script src="page.js"></script>',
  },
  page: `import { connectSecrets } from "webext-logins/secrets";
    document.querySelector("button").onclick = () => connectSecrets().set("token", document.querySelector("input").value);`,
};

/** A user's project that holds the page's snippets, and imports the built package by its name. */
async function newProject(files = {}) {
  const folder = temporaryFolder();
  const placed = (path) => (mkdirSync(dirname(join(folder, path)), { recursive: true }), join(folder, path));
  for (const name of ["vitest", "@playwright/test"]) {
    symlinkSync(resolve("node_modules", name), placed(`node_modules/${name}`));
  }
  symlinkSync(resolve("."), placed("node_modules/webext-logins"));
  cpSync(await buildTestExtension("chromium", EXTENSION), placed("dist"), { recursive: true });
  const all = [["package.json", '{ "type": "module" }'], ...SNIPPETS, ...Object.entries(files)];
  for (const [path, text] of all) writeFileSync(placed(path), text);

  const node = async (...args) => {
    const { status, stdout, stderr } = await run(process.execPath, args, { cwd: folder });
    return { status, output: stdout + stderr };
  };
  return {
    folder,
    vitest: (...args) => node("node_modules/vitest/vitest.mjs", "run", "--no-color", ...args),
    playwright: (...args) => node("node_modules/@playwright/test/cli.js", "test", "--reporter=list", ...args),
  };
}

const passing = (count) => ({ status: 0, output: expect.stringMatching(new RegExp(`\\b${count} passed`)) });

test("the testing page's unit tests pass, and both entry points give the stubbed API", async () => {
  const project = await newProject({
    "entries.test.js": `
      import { expect, test } from "vitest";
      import { connectLogins, LoginsError } from "webext-logins";
      import { installLogins } from "webext-logins/background";
      import { createMemoryLogins } from "webext-logins/memory";
      test("entry points", async () => {
        const logins = createMemoryLogins();
        globalThis.browser = { logins };
        expect(connectLogins()).toBe(logins);
        expect(installLogins()).toBe(logins);
        await expect(logins.sync()).rejects.toBeInstanceOf(LoginsError);
        await expect(logins.sync()).rejects.toMatchObject({ code: "unsupported" });
        await expect(logins.protect({ mode: "keyring" })).rejects.toMatchObject({ code: "unsupported" });
      });`,
  });
  expect(await project.vitest(".test.js")).toEqual(passing(3));
});

test("the testing page's end-to-end tests pass, and can be traced", { timeout: 300_000 }, async () => {
  const project = await newProject();
  expect(await project.playwright("--workers=1", "--timeout=120000", "--trace=on")).toEqual(passing(2));
  const results = Object.keys(filesUnder(join(project.folder, "test-results")));
  expect(results.filter((path) => path.endsWith("trace.zip"))).toHaveLength(2);
});

test("two tests that run at once, with one vault's name, do not see each other's logins", async () => {
  const project = await newProject({
    "e2e/parallel.spec.js": `
      import { existsSync, writeFileSync } from "node:fs";
      import { expect, test } from "webext-logins/playwright";
      test.describe.configure({ mode: "parallel" });
      test.use({ keyringVault: "notes" });
      for (const [me, other] of [["ada", "bob"], ["bob", "ada"]]) {
        test(me, async ({ logins }) => {
          await logins.create({ httpRealm: "API", username: me, password: "token" });
          await logins.sync();
          writeFileSync(me, "");
          await expect.poll(() => existsSync(other), { timeout: 90_000 }).toBe(true);
          await logins.sync();
          expect(await logins.search()).toMatchObject([{ username: me }]);
        });
      }`,
  });
  expect(await project.playwright("--workers=2", "--timeout=110000", "parallel")).toEqual(passing(2));
});

test("a worker that throws is named as the cause, however short the test's own time limit", async () => {
  const project = await newProject({ "dist/background.js": 'throw new Error("broken");' });
  expect(await project.playwright("--workers=1", "--timeout=5000", "options")).toEqual({
    status: 1,
    output: expect.stringMatching(/Error: The service worker of \S+ did not start/),
  });
});
