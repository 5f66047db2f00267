// Test runners, compilers and bundlers as they come, at the versions in tools/package-lock.json.
// @lezer/lr is held back there, because with its latest release Parcel cannot read any package.json.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { copyOut, npmInstall, packedTarball, removeFolder, ROOT, run } from "../package/packed.js";
import { lendPackage, writeFiles } from "../package/project.js";
import { launch } from "../support/driver.js";
import { MANIFESTS, PAGE_HTML } from "./support/extension.js";

const { exports } = JSON.parse(await readFile(join(ROOT, "package.json"), "utf8"));
const ENTRIES = Object.keys(exports)
  .filter((path) => path !== "./package.json")
  .map((path) => path.replace(".", "webext-logins"));
const BROWSER_ENTRIES = ENTRIES.filter((entry) => entry !== "webext-logins/playwright");

let project;
beforeAll(async () => {
  project = await copyOut("test/setups/tools");
  await npmInstall(project, "--ignore-scripts", await packedTarball());
});
afterAll(() => removeFolder(project));

const npx = (...args) => run(project, "npx", ["--no", "--", ...args]);

const JEST_TESTS = `
  const { connectLogins, LoginsError } = require("webext-logins");
  const { installLogins } = require("webext-logins/background");
  const { loadXpcom } = require("webext-logins/legacy");
  const { createMemoryLogins } = require("webext-logins/memory");
  const { connectSecrets } = require("webext-logins/secrets");
  const { readLogins, writeLogins } = require("webext-logins/transfer");

  const alice = { origin: "https://example.com", httpRealm: "Staff", username: "alice", password: "sécret" };

  test("every entry loads", () => {
    for (const entry of ${JSON.stringify(BROWSER_ENTRIES)}) require(entry);
  });

  test("logins", async () => {
    const logins = createMemoryLogins({ protection: "password" });
    await logins.protect({ mode: "password", password: "primary" });
    await logins.create(alice);
    await logins.lock();
    await expect(logins.search()).rejects.toBeInstanceOf(LoginsError);
    await logins.unlock({ password: "primary" });
    expect(await logins.search()).toMatchObject([alice]);
  });

  test("secrets and the old APIs, over a stubbed browser.logins", async () => {
    globalThis.chrome = { logins: createMemoryLogins() };
    expect(installLogins()).toBe(connectLogins());
    await connectLogins().create(alice);
    expect((await loadXpcom()).Services.logins.getAllLogins()).toMatchObject([alice]);
    await connectSecrets().set("session", { tokens: ["a"] });
    await connectSecrets().update("session", ({ tokens }) => ({ tokens: [...tokens, "b"] }));
    expect(await connectSecrets().get("session")).toEqual({ tokens: ["a", "b"] });
  });

  test("files", () => {
    expect(readLogins(Buffer.from(writeLogins([alice], "csv"))).logins).toMatchObject([alice]);
  });

  test("a missing global is named", async () => {
    const logins = createMemoryLogins();
    const { Intl } = globalThis;
    delete globalThis.Intl;
    const error = await logins.search({ sortBy: "origin" }).catch((error) => error);
    globalThis.Intl = Intl;
    expect(error).toMatchObject({ code: "unsupported", cause: { name: "ReferenceError" } });
    expect(error.message).toContain("Intl is not defined");
  });`;

test.each(["node", "jsdom"])("Jest runs CommonJS tests in its %s environment, with no settings", async (name) => {
  await writeFiles(project, { "logins.test.js": JEST_TESTS });
  const report = JSON.parse(await npx("jest", `--env=${name}`, "--json", "--runInBand", "--no-cache"));
  expect(report).toMatchObject({ numPassedTests: 5, numTotalTests: 5 });
});

test("TypeScript compiles a CommonJS project under node16, and the result runs", async () => {
  await lendPackage(project, "@playwright/test");
  await lendPackage(project, "@types/chrome");
  const typed = ENTRIES.filter((entry) => !entry.includes("/types/"));
  await writeFiles(project, {
    "typescript/tsconfig.json": {
      compilerOptions: { module: "node16", target: "es2022", strict: true, skipLibCheck: true, types: ["chrome"] },
    },
    "typescript/entries.ts": typed.map((entry, index) => `export * as entry${index} from "${entry}";`).join("\n"),
    "typescript/main.ts": `
      import "webext-logins/types/chrome";
      import { createMemoryLogins } from "webext-logins/memory";
      import { connectSecrets } from "webext-logins/secrets";
      const logins: typeof chrome.logins = createMemoryLogins();
      // @ts-expect-error: a login needs a password
      export const wrong = () => chrome.logins.create({ username: "alice" });
      const secrets = connectSecrets(logins);
      secrets.set("key", "sk-1").then(() => secrets.get("key")).then(console.log);`,
  });
  await run(project, "node", [join(ROOT, "node_modules/typescript/bin/tsc"), "--project", "typescript"]);
  expect(await run(project, "node", ["--no-experimental-require-module", "typescript/main.js"])).toBe("sk-1\n");
});

const SOURCES = {
  "src/background.js": `
    import { installLogins } from "webext-logins/background";
    import { baseDomain } from "webext-logins/public-suffix";
    installLogins({ baseDomain });`,
  "src/page.js": `
    import { connectLogins } from "webext-logins";
    import { connectSecrets } from "webext-logins/secrets";
    ${BROWSER_ENTRIES.map((entry) => `import "${entry}";`).join("\n")}
    globalThis.logins = connectLogins();
    globalThis.secrets = connectSecrets();`,
};

async function buildWithParcel(folder) {
  const target = (name) => ({ source: `src/${name}.js`, distDir: folder, outputFormat: "global", context: "browser" });
  const targets = { background: { ...target("background"), context: "service-worker" }, page: target("page") };
  await run(project, "npm", ["pkg", "set", "--json", `targets=${JSON.stringify(targets)}`]);
  await run(project, "npx", ["--no", "--", "parcel", "build", "--no-autoinstall", "--no-cache"], {
    PARCEL_WORKERS: "0",
  });
}

async function buildWithWebpack(folder) {
  const entry = { background: "./src/background.js", page: "./src/page.js" };
  const config = { mode: "production", entry, output: { path: folder }, performance: false };
  const script = `require("webpack")(${JSON.stringify(config)}, (error, stats) => {
    console.log(error ?? stats.toString("errors-warnings"));
  });`;
  expect((await run(project, "node", ["-e", script])).trim()).toBe("webpack compiled successfully");
}

test.each([
  ["Parcel 2", buildWithParcel],
  ["webpack 5", buildWithWebpack],
])("an extension that %s bundles, with no plugin or alias, runs", async (_, bundle) => {
  const extension = join(project, bundle.name);
  await writeFiles(project, SOURCES);
  await bundle(extension);
  await writeFiles(extension, { "manifest.json": MANIFESTS.chromium, "page.html": PAGE_HTML });
  const driver = await launch({ browser: "chromium", extension });
  onTestFinished(() => driver.dispose());

  const page = await driver.openPage();
  const login = await page.logins.create({
    origin: "https://a.example.com",
    httpRealm: "",
    username: "",
    password: "x",
  });
  await page.evaluate(() => globalThis.secrets.set("key", "sk-1"));
  await driver.restartBackground();
  expect(await page.logins.search({ origin: "https://example.com", acceptDifferentSubdomains: true })).toEqual([login]);
  expect(await page.evaluate(() => globalThis.secrets.get("key"))).toBe("sk-1");
});
