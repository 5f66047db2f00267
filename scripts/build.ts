import { rmSync } from "node:fs";
import { copyTypesForCommonJs } from "./build-commonjs.js";
import { buildExtension } from "./build-extension.js";
import { buildLibrary, TYPED_ENTRIES } from "./build-library.js";

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildLibrary(), buildExtension()]);
if (!process.argv.includes("--no-types")) {
  // TypeScript takes longer to load than the bundles take to build.
  const { buildTypes } = await import("./build-types.js");
  buildTypes(TYPED_ENTRIES);
  await copyTypesForCommonJs();
}
