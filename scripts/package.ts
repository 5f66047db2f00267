import { execFileSync } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildExtension, TARGETS } from "./build-extension.js";

// npm run package -- [folder for the zips]
const destination = process.argv[2] ?? "dist/packages";
const { version } = JSON.parse(await readFile("package.json", "utf8"));

function webExt(...args: string[]): void {
  execFileSync(process.execPath, ["node_modules/web-ext/bin/web-ext.js", ...args, "--no-config-discovery"], {
    stdio: "inherit",
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
}

// A folder of its own, so that nothing left in dist/ can reach a store.
const fresh = await mkdtemp(join(tmpdir(), "webext-logins-package-"));
try {
  await buildExtension(fresh);
  webExt("lint", `--source-dir=${join(fresh, "firefox")}`, "--warnings-as-errors");
  for (const target of TARGETS) {
    const output = [`--artifacts-dir=${destination}`, `--filename=logins-${version}-${target}.zip`, "--overwrite-dest"];
    webExt("build", `--source-dir=${join(fresh, target)}`, ...output);
  }
} finally {
  await rm(fresh, { recursive: true, force: true });
}
