import { build, type BuildOptions, type BuildResult } from "esbuild";
import { buildCommonJs } from "./build-commonjs.js";
import { buildForNode, NODE_ENTRIES } from "./build-node.js";
import { writeNotices } from "./build-notices.js";

const COMMON = { bundle: true, format: "esm", metafile: true, logLevel: "warning" } satisfies BuildOptions;

const FOR_BROWSERS = { ...COMMON, target: "es2022" } satisfies BuildOptions;

const BROWSER_ENTRIES = {
  index: "src/client/index.ts",
  background: "src/background/index.ts",
  "public-suffix": "src/public-suffix/index.ts",
  legacy: "src/legacy/index.ts",
  transfer: "src/transfer/index.ts",
  secrets: "src/secrets/index.ts",
  passkey: "src/passkey/index.ts",
  argon2: "src/argon2/index.ts",
  roaming: "src/roaming/index.ts",
  ui: "src/ui/index.ts",
};

/** Built apart: sharing chunks with it would make the background entry larger. */
const MEMORY_ENTRY = "src/testing/memory.ts";

export const TYPED_ENTRIES = [...Object.values(BROWSER_ENTRIES), MEMORY_ENTRY, NODE_ENTRIES.playwright];

/** For extensions without a bundler: one classic script that serves the background, pages and content scripts. */
const GLOBAL_SCRIPT = `
  import { installLogins } from "./${BROWSER_ENTRIES.background}";
  import { connectLogins, LoginsError } from "./${BROWSER_ENTRIES.index}";
  import { connectSecrets, eraseFromStorage } from "./${BROWSER_ENTRIES.secrets}";
  globalThis.webextLogins = { installLogins, connectLogins, LoginsError, connectSecrets, eraseFromStorage };`;

/** The optional entry points, as a second such script. */
const EXTRAS_SCRIPT = `
  import { argon2id } from "./${BROWSER_ENTRIES.argon2}";
  import * as passkey from "./${BROWSER_ENTRIES.passkey}";
  import { roaming } from "./${BROWSER_ENTRIES.roaming}";
  import * as ui from "./${BROWSER_ENTRIES.ui}";
  Object.assign((globalThis.webextLogins ??= {}), { argon2id, roaming }, passkey, ui);`;

function buildClassicScript(contents: string, name: string): Promise<BuildResult> {
  return build({
    ...FOR_BROWSERS,
    stdin: { contents, resolveDir: "." },
    outfile: `dist/lib/${name}`,
    format: "iife",
    banner: {
      js: "// webext-logins (MIT). The licences of what it bundles are in the package's THIRD-PARTY-NOTICES.txt.",
    },
  });
}

/** Bundles each entry point with its dependencies, so that the package installs none. */
export async function buildLibrary(): Promise<void> {
  const results = await Promise.all([
    build({ ...FOR_BROWSERS, entryPoints: BROWSER_ENTRIES, outdir: "dist/lib", splitting: true }),
    build({ ...FOR_BROWSERS, entryPoints: [MEMORY_ENTRY], outdir: "dist/lib" }),
    buildClassicScript(GLOBAL_SCRIPT, "webext-logins.js"),
    buildClassicScript(EXTRAS_SCRIPT, "webext-logins-extras.js"),
    buildCommonJs({ ...FOR_BROWSERS, entryPoints: { ...BROWSER_ENTRIES, memory: MEMORY_ENTRY } }),
    buildForNode(COMMON),
  ]);
  await writeNotices(
    results.flat().map(({ metafile }) => metafile!),
    "dist/THIRD-PARTY-NOTICES.txt",
  );
}
