import { build, type BuildOptions, type BuildResult } from "esbuild";

export const NODE_ENTRIES = {
  cli: "src/cli/main.ts",
  host: "src/host/main.ts",
  playwright: "src/testing/playwright.ts",
};

/** Bundles the bin, the host and the Playwright fixtures. */
export function buildForNode(common: BuildOptions): Promise<BuildResult[]> {
  return Promise.all([
    build({
      ...common,
      entryPoints: NODE_ENTRIES,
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
