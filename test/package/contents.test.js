import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { filesIn, packedTarball, removeFolder, ROOT, run } from "./packed.js";
import { newProject } from "./project.js";

const BROWSER_ENTRIES = ["", "/background", "/public-suffix", "/legacy", "/transfer", "/memory"];
const TYPINGS_ENTRIES = ["chrome", "firefox", "polyfill", "wxt"].map((name) => `/types/${name}`);

let project, files;
beforeAll(async () => {
  project = await newProject();
  files = await filesIn(join(project, "node_modules/webext-logins"));
}, 600_000);
afterAll(() => removeFolder(project));

const textOf = (name) => files.get(name).toString();

/** What a user's bundler makes of an entry point. */
async function bundle(entry, names = "*") {
  const stdin = { contents: `export ${names} from "webext-logins${entry}";`, resolveDir: project };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return outputFiles[0].text;
}

test.each([
  ["background", "/background", 34_000],
  ["client", "", 3_500],
])("the %s entry, minified and gzipped with its dependencies, is within its budget", async (_, entry, budget) => {
  expect(gzipSync(await bundle(entry), { level: 9 }).length).toBeLessThanOrEqual(budget);
});

test("the client reaches no storage, cipher or schema code", async () => {
  const [client, background] = await Promise.all([bundle(""), bundle("/background")]);
  for (const marker of ["indexedDB", "crypto.subtle", "AES-GCM", "connectNative", "_zod"]) {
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

test("no browser file imports from Node, or makes code from a string", () => {
  const names = [...files.keys()].filter((name) => name.startsWith("dist/lib/"));
  expect(names).toContain("dist/lib/webext-logins.js");
  for (const name of names) {
    const found = textOf(name).match(/["']node:|\b(?:Function|eval|require)\s*\(|(?:=|new) Function\b/g);
    expect(found, name).toBeNull();
  }
});

test("every browser entry loads in Node, and sets no global", async () => {
  const script = `
    const before = Reflect.ownKeys(globalThis);
    for (const entry of ${JSON.stringify([...BROWSER_ENTRIES, ...TYPINGS_ENTRIES])}) await import("webext-logins" + entry);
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

test("publint has nothing to say", async () => {
  expect(await run(ROOT, "npx", ["publint", "run", "--strict", await packedTarball()])).toContain("All good!");
});

test("attw finds no problem", async () => {
  expect(await run(ROOT, "npx", ["attw", "--no-definitely-typed", await packedTarball()])).toContain(
    "No problems found",
  );
});
