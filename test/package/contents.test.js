import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import semver from "semver";
import { afterAll, beforeAll, expect, test } from "vitest";
import { filesIn, packedTarball, removeFolder, ROOT, run } from "./packed.js";
import { newProject } from "./project.js";

const { exports } = JSON.parse(await readFile(join(ROOT, "package.json"), "utf8"));
const BROWSER_ENTRIES = Object.keys(exports)
  .map((path) => path.slice(1))
  .filter((entry) => entry !== "/playwright" && entry !== "/package.json");

let project, files;
beforeAll(async () => {
  project = await newProject();
  files = await filesIn(join(project, "node_modules/webext-logins"));
}, 600_000);
afterAll(() => removeFolder(project));

const textOf = (name) => files.get(name).toString();

/** What a user's bundler makes of one entry point, or of several. */
async function bundle(entries, names = "*") {
  const lines = [entries].flat().map((entry) => `export ${names} from "webext-logins${entry}";`);
  const stdin = { contents: lines.join("\n"), resolveDir: project };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return outputFiles[0].text;
}

const sizeOf = async (entries) => gzipSync(await bundle(entries), { level: 9 }).length;

test.each([
  ["background", "/background", 39_400],
  ["client", "", 3_550],
])("the %s entry, minified and gzipped with its dependencies, is within its ceiling", async (_, entry, ceiling) => {
  expect(await sizeOf(entry)).toBeLessThanOrEqual(ceiling);
});

test.each([
  ["secrets", "/secrets", 2_750],
  ["the elements", "/ui", 15_000],
])("%s add no more than their ceiling to a page", async (_, entry, ceiling) => {
  expect((await sizeOf(["", entry])) - (await sizeOf(""))).toBeLessThanOrEqual(ceiling);
});

test("the client reaches no storage, cipher or host code", async () => {
  const [client, background] = await Promise.all([bundle(""), bundle("/background")]);
  for (const marker of ["indexedDB", "crypto.subtle", "AES-GCM", "connectNative"]) {
    expect([client.includes(marker), background.includes(marker)], marker).toEqual([false, true]);
  }
});

test("the old APIs reach only a bundle that imports them", async () => {
  const markers = ["malformed URI", "@mozilla.org", "passwordmgr-storage-changed", "Permission denied for", "sdk/self"];
  const markersIn = (text) => markers.filter((marker) => text.includes(marker));
  for (const entry of BROWSER_ENTRIES) {
    expect(markersIn(await bundle(entry)), entry).toEqual(entry === "/legacy" ? markers : []);
  }
  expect(markersIn(await bundle("/legacy", "{ passwords }"))).not.toContain("@mozilla.org");
});

test("no browser file imports from Node, holds zod, or makes code from a string", () => {
  const names = [...files.keys()].filter((name) => name.startsWith("dist/lib/"));
  expect(names).toContain("dist/lib/webext-logins.js");
  for (const name of names) {
    const found = textOf(name).match(/["']node:|\b(?:Function|eval|require)\s*\(|(?:=|new) Function\b|_zod/g);
    expect(found, name).toBeNull();
  }
});

test("every browser entry loads in Node, and sets no global", async () => {
  const script = `
    const before = Reflect.ownKeys(globalThis);
    for (const entry of ${JSON.stringify(BROWSER_ENTRIES)}) await import("webext-logins" + entry);
    console.log(Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)));`;
  expect(await run(project, "node", ["--input-type=module", "-e", script], { NO_COLOR: "1" })).toBe("[]\n");
});

test("the script for extensions without a bundler defines webextLogins", () => {
  const scope = { TextEncoder, TextDecoder };
  runInNewContext(textOf("dist/lib/webext-logins.js"), scope);
  expect(Object.keys(scope)).toEqual(["TextEncoder", "TextDecoder", "webextLogins"]);
  const exported = ["installLogins", "connectLogins", "LoginsError", "connectSecrets", "eraseFromStorage"];
  expect(Object.keys(scope.webextLogins)).toEqual(exported);
});

test("installing it brings only the optional keyring binding, and stays small", async () => {
  const installed = await readdir(join(project, "node_modules"));
  expect(installed.filter((name) => !name.startsWith("."))).toEqual(["@napi-rs", "webext-logins"]);
  expect([...files.values()].reduce((sum, bytes) => sum + bytes.length, 0)).toBeLessThan(8_000_000);
});

test("each bundled package's licence is in the notices", async () => {
  const notices = textOf("dist/THIRD-PARTY-NOTICES.txt");
  // esbuild puts each module's path in a comment above its code.
  const paths = [...files.values()].flatMap((bytes) => [
    ...bytes.toString().matchAll(/^ *\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)\//gm),
  ]);
  const bundled = new Set(paths.map(([, name]) => name));
  expect([...bundled]).toEqual(expect.arrayContaining(["zod", "idb", "commander"]));
  for (const name of bundled) expect(notices).toContain(`\n${name} `);
  expect(notices).toContain((await readFile(join(ROOT, "node_modules/idb/LICENSE"), "utf8")).trim());
});

test("every link in the installed README leads to an installed file", () => {
  const paths = textOf("README.md").match(/(?<=\]\()(?!https?:)[^)#\s]+/g);
  expect(paths).toContain("docs/api.md");
  expect(paths.filter((path) => !existsSync(join(project, "node_modules/webext-logins", path)))).toEqual([]);
});

test("every package that npm start installs runs on the oldest Node that we support", async () => {
  const { packages } = JSON.parse(await readFile(join(ROOT, "package-lock.json"), "utf8"));
  const oldest = semver.minVersion(packages[""].engines.node);
  const unfit = Object.keys(packages).filter((name) => !semver.satisfies(oldest, packages[name].engines?.node ?? "*"));
  expect(unfit).toEqual([]);
});

test("publint has nothing to say", async () => {
  expect(await run(ROOT, "npx", ["publint", "run", "--strict", await packedTarball()])).toContain("All good!");
});

test("attw finds no problem", async () => {
  expect(await run(ROOT, "npx", ["attw", "--no-definitely-typed", await packedTarball()])).toContain(
    "No problems found",
  );
});
