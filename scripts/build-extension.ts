import { cp, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { build, context, type BuildOptions, type BuildResult, type Plugin } from "esbuild";
import { writeNotices } from "./build-notices.js";

export const TARGETS = ["chromium", "firefox"] as const;
export type Target = (typeof TARGETS)[number];

const ENTRIES = [
  { in: "extension/background.ts", out: "background" },
  { in: "extension/clipboard/empty-clipboard.ts", out: "empty-clipboard" },
  { in: "extension/manager/main.tsx", out: "manager" },
  { in: "extension/manager/transfer/reader-worker.ts", out: "reader-worker" },
  { in: "extension/popup/main.tsx", out: "popup" },
  { in: "extension/styles/manager.css", out: "manager" },
  { in: "extension/styles/popup.css", out: "popup" },
];
const COPIED = ["empty-clipboard.html", "manager.html", "popup.html", "icons", "_locales"];

/** Takes away Preact's one way to parse a string as HTML, so that no login's text can ever become markup. */
const textOnlyPreact: Plugin = {
  name: "text-only-preact",
  setup(bundler) {
    bundler.onLoad({ filter: /preact[\\/]dist[\\/]preact\.mjs$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll(".innerHTML", ".textContent"),
    }));
  },
};

/** The source manifest without the other browser's keys, and with the package's version. */
async function manifestFor(target: Target): Promise<string> {
  const manifest = JSON.parse(await readFile("manifest.json", "utf8"));
  manifest.version = JSON.parse(await readFile("package.json", "utf8")).version;
  if (target === "chromium") {
    delete manifest.background.scripts;
    delete manifest.browser_specific_settings;
    // Only Firefox needs a domain for a passkey.
    delete manifest.optional_host_permissions;
  } else {
    delete manifest.background.service_worker;
    delete manifest.minimum_chrome_version;
    manifest.permissions = manifest.permissions.filter((name: string) => name !== "offscreen");
  }
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

async function writeFolder(folder: string, target: Target, { outputFiles = [], metafile }: BuildResult): Promise<void> {
  const outputs = Object.fromEntries(Object.entries(metafile!.outputs).map(([path, made]) => [basename(path), made]));
  await mkdir(folder, { recursive: true });
  await Promise.all([
    ...outputFiles.map(({ path, contents }) => writeFile(join(folder, basename(path)), contents)),
    ...COPIED.map((name) => cp(join("extension", name), join(folder, name), { recursive: true })),
    writeFile(join(folder, "manifest.json"), await manifestFor(target)),
    writeNotices([{ inputs: {}, outputs }], join(folder, "THIRD-PARTY-NOTICES.txt")),
    cp("LICENSE", join(folder, "LICENSE")),
  ]);
}

/** Nothing is minified, so that a store's reviewer can read it. */
function optionsFor(outdir: string): BuildOptions {
  const folders: Plugin = {
    name: "folders",
    setup(bundler) {
      // The files that are only copied must be watched too.
      bundler.onLoad({ filter: /extension[\\/]background\.ts$/ }, async () => {
        const names = await readdir("extension", { recursive: true });
        return { watchFiles: [resolve("manifest.json"), ...names.map((name) => resolve("extension", name))] };
      });
      bundler.onEnd(async (result) => {
        if (result.errors.length) return;
        for (const target of TARGETS) await writeFolder(join(outdir, target), target, result);
      });
    },
  };
  return {
    entryPoints: ENTRIES,
    outdir,
    write: false,
    metafile: true,
    bundle: true,
    format: "iife",
    target: ["chrome123", "firefox142"],
    plugins: [textOnlyPreact, folders],
    logLevel: "warning",
  };
}

/** Builds the manager into a folder for each browser. */
export async function buildExtension(outdir = "dist"): Promise<void> {
  await build(optionsFor(outdir));
}

/** Builds it now and after each change, until the returned function is called. */
export async function watchExtension(outdir = "dist"): Promise<() => Promise<void>> {
  const builder = await context(optionsFor(outdir));
  await builder.rebuild();
  await builder.watch();
  return () => builder.dispose();
}
