import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type BuildOptions } from "esbuild";
import { chromiumExtensionId } from "../src/testing/chromium.js";
import type { Browser, Contestant } from "./names.js";

export const BENCH_FOLDER = fileURLToPath(new URL(".", import.meta.url));

/** The module source of an extension's scripts. Imports start from bench/. */
export interface Sources {
  background: string;
  page?: string;
}

/** A background that serves one kind of tasks, from extension/, on a contestant's store. */
export function contestantSources(name: Contestant, kind: "storage" | "parts" | "memory"): Sources {
  const background = `
    import { serve } from "./extension/serve.ts";
    import { ${kind}Tasks } from "./extension/${kind}-tasks.ts";
    import { open } from "./contestants/${name}.ts";
    serve("background", ${kind}Tasks(open));`;
  return { background };
}

export interface BuiltExtension {
  folder: string;
  id: string;
}

async function bundle(contents: string, options: BuildOptions = {}): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: BENCH_FOLDER },
    tsconfig: join(BENCH_FOLDER, "tsconfig.json"),
    bundle: true,
    target: "es2022",
    ...options,
    write: false,
  });
  return outputFiles[0]!.text;
}

export async function buildExtension(
  browser: Browser,
  parent: string,
  name: string,
  { background, page = "" }: Sources,
): Promise<BuiltExtension> {
  const folder = join(parent, name);
  const firefoxId = `${name}@bench.webext-logins`;
  const manifest = {
    manifest_version: 3,
    name,
    version: "1.0",
    permissions: ["storage", "unlimitedStorage", "alarms"],
    ...(browser === "chromium"
      ? { background: { service_worker: "background.js" } }
      : { background: { scripts: ["background.js"] }, browser_specific_settings: { gecko: { id: firefoxId } } }),
  };
  const files = {
    "manifest.json": JSON.stringify(manifest),
    "background.js": await bundle(background, {
      banner: { js: "var scriptStart = performance.now();" },
      footer: { js: "var scriptTime = performance.now() - scriptStart;" },
    }),
    "page.js": await bundle(page),
    "page.html": '<!doctype html><meta charset="utf-8"><script src="page.js"></script>',
  };
  await mkdir(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) await writeFile(join(folder, file), text);
  return { folder, id: browser === "chromium" ? chromiumExtensionId(folder) : firefoxId };
}
