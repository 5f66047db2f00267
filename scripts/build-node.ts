import { mkdir, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";
import { build, type BuildOptions, type BuildResult } from "esbuild";

const FOLDER = "dist/node";

export const NODE_ENTRIES = {
  cli: "src/cli/main.ts",
  host: "src/host/main.ts",
  playwright: "src/testing/playwright.ts",
};

const INSTALLER_ENTRIES = {
  "installer-start": "src/cli/installer/start.ts",
  installer: "src/cli/installer/main.ts",
};

/** Higher qualities take several times as long, to save a few percent. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 24 } };

function buildPrograms(options: BuildOptions): Promise<BuildResult> {
  return build({
    ...options,
    entryPoints: NODE_ENTRIES,
    // Bundled CommonJS dependencies call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  });
}

/** Node's single executables run only CommonJS. */
function buildInstaller(options: BuildOptions): Promise<BuildResult> {
  return build({
    ...options,
    entryPoints: INSTALLER_ENTRIES,
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    // Only code that an installer leaves out reads it.
    logOverride: { "empty-import-meta": "silent" },
    alias: { "@napi-rs/keyring": "./src/cli/installer/keyring-library.ts" },
    external: [],
  });
}

/** Uncompressed, it is larger than all the rest of the package. */
async function buildPostject(options: BuildOptions): Promise<BuildResult> {
  const result = await build({
    ...options,
    entryPoints: { postject: "postject/dist/cli.js" },
    format: "cjs",
    write: false,
  });
  const compressed = await promisify(brotliCompress)(result.outputFiles[0]!.contents, BROTLI);
  await mkdir(FOLDER, { recursive: true });
  await writeFile(`${FOLDER}/postject.cjs.br`, compressed);
  return result;
}

/** Bundles the bin, the host, the Playwright fixtures, and what `make-installer` needs. */
export function buildForNode(common: BuildOptions): Promise<BuildResult[]> {
  const options: BuildOptions = {
    ...common,
    outdir: FOLDER,
    platform: "node",
    target: "node20",
    external: ["@napi-rs/keyring", "@playwright/test"],
  };
  return Promise.all([buildPrograms(options), buildInstaller(options), buildPostject(options)]);
}
