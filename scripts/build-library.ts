import { existsSync } from "node:fs";
import { build, type BuildOptions } from "esbuild";

const COMMON: BuildOptions = { bundle: true, format: "esm", logLevel: "warning" };

const BROWSER_ENTRIES = {
  index: "src/client/index.ts",
  background: "src/background/index.ts",
  "public-suffix": "src/public-suffix/index.ts",
  legacy: "src/legacy/index.ts",
  transfer: "src/transfer/index.ts",
  memory: "src/testing/memory.ts",
};

const NODE_ENTRIES = {
  cli: "src/cli/main.ts",
  host: "src/host/main.ts",
  playwright: "src/testing/playwright.ts",
};

function present(entries: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));
}

/** Bundles each entry point with its dependencies, so that the package installs none. */
export async function buildLibrary(): Promise<void> {
  await Promise.all([
    build({ ...COMMON, entryPoints: present(BROWSER_ENTRIES), outdir: "dist/lib", splitting: true, target: "es2022" }),
    build({
      ...COMMON,
      entryPoints: present(NODE_ENTRIES),
      outdir: "dist/node",
      platform: "node",
      target: "node20",
      external: ["@napi-rs/keyring", "@playwright/test"],
      // Bundled CommonJS dependencies call require() for Node's own modules.
      banner: {
        js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
      },
    }),
  ]);
}
