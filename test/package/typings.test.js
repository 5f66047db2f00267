import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { removeFolder } from "./packed.js";
import { lendPackage, newProject, writeFiles } from "./project.js";

let project;
beforeAll(async () => {
  project = await newProject();
  const lent = ["@types/chrome", "@types/firefox-webext-browser", "@types/webextension-polyfill", "@wxt-dev/browser"];
  for (const name of [...lent, "@playwright/test"]) await lendPackage(project, name);
}, 600_000);
afterAll(() => removeFolder(project));

/** The errors in a user's file and in our own declarations. */
async function compile(source, settings = {}) {
  await writeFiles(project, { "main.ts": source });
  const defaults = { strict: true, target: "es2022", module: "esnext", moduleResolution: "bundler", types: [] };
  const { options } = ts.convertCompilerOptionsFromJson({ ...defaults, ...settings }, project);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => project };
  const program = ts.createProgram([join(project, "main.ts")], options, host);
  // Lent packages are links, so their real paths are outside the project.
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(project));
  const errors = [...program.getOptionsDiagnostics(), ...own.flatMap((file) => program.getSemanticDiagnostics(file))];
  return errors.map((error) => ts.formatDiagnostic(error, host));
}

const using = (namespace) => `
  export const password: string | undefined = (await ${namespace}.logins.search())[0]?.password;
  // @ts-expect-error: a login needs a password
  ${namespace}.logins.create({ username: "alice" });
  export const id: string = ${namespace}.runtime.id;`;

test.each([
  ["chrome", "chrome", "", ["chrome"]],
  ["firefox", "browser", "", ["firefox-webext-browser"]],
  ["polyfill", "browser", 'import browser from "webextension-polyfill";', []],
  ["wxt", "browser", 'import { browser } from "@wxt-dev/browser";', []],
])("types/%s types %s.logins, by an import or through tsconfig", async (name, namespace, start, types) => {
  const source = start + using(namespace);
  const entry = `webext-logins/types/${name}`;
  expect((await compile(source, { types })).join()).toContain("Property 'logins' does not exist");
  expect(await compile(`import "${entry}";${source}`, { types })).toEqual([]);
  expect(await compile(source, { types: [...types, entry] })).toEqual([]);
});

test.each([
  ["bundler", "esnext"],
  ["nodenext", "nodenext"],
])("the declarations need no other package, under %s resolution", async (moduleResolution, module) => {
  const source = `
    export * as client from "webext-logins";
    export * as background from "webext-logins/background";
    export * as suffixes from "webext-logins/public-suffix";
    export * as transfer from "webext-logins/transfer";
    export * as memory from "webext-logins/memory";
    import { loadXpcom, sdkRequire } from "webext-logins/legacy";

    const { Components, Services } = await loadXpcom();
    const LoginInfo = new Components.Constructor("@mozilla.org/login-manager/loginInfo;1", "nsILoginInfo", "init");
    await Services.logins.addLogin(new LoginInfo("https://example.com", null, "Staff", "alice", "secret"));
    export const hosts: (string | null)[] = Services.logins.findLogins({}, "", null, "").map((login) => login.hostname);
    const passwords = sdkRequire("sdk/passwords");
    passwords.search({ url: sdkRequire("sdk/self").uri, onComplete: (found) => found.forEach(passwords.remove) });`;
  expect(await compile(source, { moduleResolution, module })).toEqual([]);
});

test("every TypeScript snippet of the README compiles", async () => {
  const snippets = readFileSync("README.md", "utf8").match(/(?<=```ts\n).*?(?=```)/gs);
  expect(snippets.length).toBe(3);
  for (const snippet of snippets) expect(await compile(snippet), snippet).toEqual([]);
});
