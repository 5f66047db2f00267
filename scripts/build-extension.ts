import { cp, mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";

export const TARGETS = ["chromium", "firefox"] as const;
export type Target = (typeof TARGETS)[number];

const ENTRIES = [
  { in: "extension/background.ts", out: "background" },
  { in: "extension/manager/main.tsx", out: "manager" },
  { in: "extension/manager/transfer/reader-worker.ts", out: "reader-worker" },
  { in: "extension/popup/main.tsx", out: "popup" },
  { in: "extension/styles/manager.css", out: "manager" },
  { in: "extension/styles/popup.css", out: "popup" },
];
const COPIED = ["manager.html", "popup.html", "icons", "_locales"];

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
  } else {
    delete manifest.background.service_worker;
    delete manifest.minimum_chrome_version;
  }
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Builds the manager into a folder for each browser. It is not minified, so that a store's reviewer can read it. */
export async function buildExtension(outdir = "dist"): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: ENTRIES,
    outdir,
    write: false,
    bundle: true,
    format: "iife",
    target: ["chrome123", "firefox140"],
    plugins: [textOnlyPreact],
    logLevel: "warning",
  });
  for (const target of TARGETS) {
    const folder = join(outdir, target);
    await mkdir(folder, { recursive: true });
    await Promise.all([
      ...outputFiles.map(({ path, contents }) => writeFile(join(folder, basename(path)), contents)),
      ...COPIED.map((name) => cp(join("extension", name), join(folder, name), { recursive: true })),
      writeFile(join(folder, "manifest.json"), await manifestFor(target)),
    ]);
  }
}
