import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions } from "esbuild";
import { chromiumExtensionId } from "../src/testing/chromium.js";
import type { Browser } from "./contestants.js";

export const BENCH_FOLDER = fileURLToPath(new URL(".", import.meta.url));

/** The module source of an extension's scripts. Imports start from bench/. */
export interface Sources {
  background: string;
  page?: string;
  define?: Record<string, string>;
}

export interface BuiltExtension {
  folder: string;
  id: string;
}

export async function bundle(contents: string, options: BuildOptions = {}): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: BENCH_FOLDER },
    tsconfig: join(BENCH_FOLDER, "tsconfig.json"),
    bundle: true,
    target: "es2022",
    // kdbxweb asks for Node's crypto, and uses it only where there is no WebCrypto.
    plugins: [
      {
        name: "no-node-crypto",
        setup(builder) {
          builder.onResolve({ filter: /^crypto$/ }, ({ path }) => ({ path, namespace: "empty" }));
          builder.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
        },
      },
    ],
    ...options,
    write: false,
  });
  return outputFiles[0]!.text;
}

export async function buildExtension(
  browser: Browser,
  parent: string,
  name: string,
  { background, page = "", define = {} }: Sources,
): Promise<BuiltExtension> {
  const folder = join(parent, name);
  const firefoxId = `${name}@bench.webext-logins`;
  const manifest = {
    manifest_version: 3,
    name,
    version: "1.0",
    permissions: ["storage", "unlimitedStorage", "alarms", "nativeMessaging"],
    content_security_policy: { extension_pages: "script-src 'self' 'wasm-unsafe-eval'" },
    ...(browser === "chromium"
      ? { background: { service_worker: "background.js" } }
      : { background: { scripts: ["background.js"] }, browser_specific_settings: { gecko: { id: firefoxId } } }),
  };
  const files = {
    "manifest.json": JSON.stringify(manifest),
    "background.js": await bundle(background, {
      define,
      banner: { js: "var scriptStart = performance.now();" },
      footer: { js: "var scriptTime = performance.now() - scriptStart;" },
    }),
    "page.js": await bundle(page, { define }),
    "page.html": '<!doctype html><meta charset="utf-8"><script src="page.js"></script>',
  };
  await mkdir(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) await writeFile(join(folder, file), text);
  return { folder, id: browser === "chromium" ? chromiumExtensionId(folder) : firefoxId };
}
