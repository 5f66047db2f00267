import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CACHE = join(ROOT, "node_modules/.cache/test-extensions");
// Fixed ids, so that a profile keeps its storage from one build to another. Chromium only hashes the key.
const CHROMIUM_KEY = Buffer.from("webext-logins test extension".repeat(3)).toString("base64");
const FIREFOX_ID = "test@webext-logins";

const built = new Map();

function sources({ options = {}, baseDomain, polyfill, install = true, connect = true, ...extra }) {
  const start = polyfill ? 'import polyfill from "webextension-polyfill"; globalThis.polyfill = polyfill;' : "";
  const browser = polyfill ? "browser: polyfill," : "";
  const client = `import { connectLogins } from "webext-logins"; globalThis.logins = connectLogins({ ${browser} });`;
  const server = `
    import { installLogins } from "webext-logins/background";
    ${baseDomain ? 'import { baseDomain } from "webext-logins/public-suffix";' : ""}
    globalThis.logins = installLogins({ ${browser} ${baseDomain ? "baseDomain," : ""} ...${JSON.stringify(options)} });`;
  return {
    "background.js": [start, extra.beforeInstall, install && server, extra.background],
    "page.js": [start, connect && client, extra.page],
    "content.js": [start, connect && client, extra.content],
    ...Object.fromEntries(Object.entries(extra.scripts ?? {}).map(([name, source]) => [name, [source]])),
  };
}

function manifestFor(browser, { permissions, options, manifest }) {
  const matches = ["http://127.0.0.1/*", "http://localhost/*"];
  const usual = ["storage", "unlimitedStorage", "alarms", ...(options?.keyring ? ["nativeMessaging"] : [])];
  return {
    manifest_version: 3,
    name: "Test extension",
    version: "1.0",
    // The driver reaches content scripts through `scripting`.
    permissions: [...(permissions ?? usual), "scripting"],
    host_permissions: matches,
    content_scripts: [
      { matches, js: ["content.js"], all_frames: true, match_origin_as_fallback: true, run_at: "document_start" },
    ],
    ...(browser === "chromium"
      ? { background: { service_worker: "background.js" }, key: CHROMIUM_KEY }
      : { background: { scripts: ["background.js"] }, browser_specific_settings: { gecko: { id: FIREFOX_ID } } }),
    ...manifest,
  };
}

async function bundle(parts) {
  const stdin = { contents: parts.filter(Boolean).join("\n;"), resolveDir: ROOT, loader: "ts" };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, tsconfig: join(ROOT, "tsconfig.json") });
  return outputFiles[0].text;
}

async function filesFor(browser, spec) {
  const scripts = Object.entries(sources(spec)).map(async ([name, parts]) => [name, await bundle(parts)]);
  return {
    ...Object.fromEntries(await Promise.all(scripts)),
    "manifest.json": JSON.stringify(manifestFor(browser, spec), (_, value) => value ?? undefined, 2),
    "page.html": '<!doctype html><meta charset="utf-8"><script src="page.js"></script>',
    "blank.html": '<!doctype html><meta charset="utf-8">',
    ...spec.files,
  };
}

/** A folder is named by its content and appears whole, so parallel workers can share it. */
async function writeOnce(files) {
  const folder = join(CACHE, createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 16));
  if (existsSync(folder)) return folder;
  await mkdir(CACHE, { recursive: true });
  const draft = await mkdtemp(`${folder}-`);
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(draft, name)), { recursive: true });
    await writeFile(join(draft, name), text);
  }
  await rename(draft, folder).catch(async (error) => {
    if (!existsSync(folder)) throw error;
    await rm(draft, { recursive: true });
  });
  return folder;
}

/**
 * Builds a small extension from src/, and gives its folder. Each of its contexts has the API as the global `logins`.
 *
 * @param {"chromium" | "firefox"} browser
 * @param {object} [spec]
 * @param {object} [spec.options] For `installLogins`.
 * @param {boolean} [spec.baseDomain] Passes the `baseDomain` option too.
 * @param {boolean} [spec.polyfill] Loads webextension-polyfill first, as the global `polyfill`, and passes it in.
 * @param {string[]} [spec.permissions] Instead of storage, unlimitedStorage, alarms and, for a keyring, nativeMessaging.
 * @param {string} [spec.beforeInstall] Module source for the background, ahead of `installLogins`.
 * @param {string} [spec.background] The same, after it; `page` and `content` come after `connectLogins`.
 * @param {boolean} [spec.install] False leaves out `installLogins`; `connect: false` leaves out `connectLogins`.
 * @param {object} [spec.manifest] Keys to add or replace; null removes one.
 * @param {Record<string, string>} [spec.scripts] More modules to bundle, by name.
 * @param {Record<string, string>} [spec.files] More files, by name.
 */
export function buildTestExtension(browser, spec = {}) {
  const key = JSON.stringify([browser, spec]);
  if (!built.has(key)) built.set(key, filesFor(browser, spec).then(writeOnce));
  return built.get(key);
}
