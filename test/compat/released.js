import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const RELEASE = "eb5be71";
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CACHE = join(ROOT, "node_modules/.cache/released");
const PATHS = ["src", "scripts", "package.json", "tsconfig.json", "LICENSE"];
const BUILD = 'const { buildLibrary } = await import("./scripts/build-library.ts"); await buildLibrary();';

const run = promisify(execFile);

async function requireHistory() {
  try {
    await run("git", ["cat-file", "-e", `${RELEASE}^{commit}`], { cwd: ROOT });
  } catch (cause) {
    const advice = "In a shallow clone, run: git fetch --unshallow";
    throw new Error(`This test builds the released commit ${RELEASE}, which git cannot find. ${advice}`, { cause });
  }
}

async function buildIn(folder) {
  const archive = join(folder, "source.tar");
  await run("git", ["archive", "--output", archive, RELEASE, ...PATHS], { cwd: ROOT });
  await run("tar", ["-xf", archive], { cwd: folder });
  await rm(archive);
  await run(process.execPath, ["--import", "tsx", "--input-type=module", "--eval", BUILD], { cwd: folder });
}

/**
 * Gives a folder with the released commit's `src/`, and `dist/node` and `dist/lib` built from it with the packages
 * that are installed now. The folder appears whole, so parallel workers can share it.
 */
export async function releasedCheckout() {
  const folder = join(CACHE, RELEASE);
  if (existsSync(folder)) return folder;
  await requireHistory();
  await mkdir(CACHE, { recursive: true });
  const draft = await mkdtemp(`${folder}-`);
  try {
    await buildIn(draft);
    await rename(draft, folder);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    // Another worker may have got there first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
