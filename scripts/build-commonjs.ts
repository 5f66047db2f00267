import { cp, mkdir, writeFile } from "node:fs/promises";
import { build, transform, type BuildOptions, type BuildResult } from "esbuild";

const FOLDER = "dist/cjs";

const FIXED_FILES = {
  // It makes every file below it CommonJS, the copied declarations too, so their names and imports can stay.
  "package.json": '{ "type": "commonjs", "sideEffects": false }\n',
  "playwright.js": 'module.exports = require("../node/playwright.js");\n',
  "typings/empty.js": "// What a require() of a typings entry loads.\n",
};

/** Builds the browser entries for `require()` in Node, as under Jest. Bundlers take the ES modules even then. */
export async function buildCommonJs(options: BuildOptions): Promise<BuildResult> {
  // esbuild shares chunks only between ES modules, so each file is converted afterwards.
  const result = await build({
    ...options,
    outdir: FOLDER,
    splitting: true,
    write: false,
    inject: ["src/testing/jsdom-globals.ts"],
  });
  await mkdir(`${FOLDER}/typings`, { recursive: true });
  for (const { path, text } of result.outputFiles) {
    const { code } = await transform(text, { format: "cjs", platform: "node", banner: '"use strict";' });
    await writeFile(path, code);
  }
  for (const [name, text] of Object.entries(FIXED_FILES)) await writeFile(`${FOLDER}/${name}`, text);
  return result;
}

/** TypeScript's `node16` refuses an ES module's declarations to a CommonJS file. */
export async function copyTypesForCommonJs(): Promise<void> {
  await cp("dist/types", `${FOLDER}/types`, { recursive: true });
  await cp("typings", `${FOLDER}/typings`, { recursive: true, filter: (path) => !path.endsWith(".js") });
}
