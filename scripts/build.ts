import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { buildExtension } from "./build-extension.js";
import { buildLibrary } from "./build-library.js";

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildLibrary(), buildExtension()]);
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
    stdio: "inherit",
  });
}
