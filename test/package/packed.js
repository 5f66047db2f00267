import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CACHE = join(ROOT, "node_modules/.cache/packed");
const GENERATED = ["node_modules", "dist", ".git", "test-results", ".output", ".wxt"];
const NOT_IN_BUILD = ["test", "bench"];

/** Runs a program as if from a new terminal, and gives its output. A failure's message holds all of it. */
export function run(cwd, program, args, overrides = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle)_|npm_config_local_prefix$|NODE_(ENV|PATH|OPTIONS)$|GIT_|VITEST|TEST)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), npm_config_prefer_offline: "true", ...overrides };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 1 << 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export const npmInstall = (cwd, ...specs) => run(cwd, "npm", ["install", "--no-audit", "--no-fund", ...specs]);
export const newFolder = () => mkdtemp(join(tmpdir(), "webext-logins-"));
export const removeFolder = (folder) => rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** Copies a folder of the checkout, without what was built or installed in it, to a new one outside. */
export async function copyOut(path, leaveOut = []) {
  const folder = await newFolder();
  const skipped = leaveOut.map((name) => join(ROOT, path, name));
  const filter = (source) => !GENERATED.includes(basename(source)) && !skipped.includes(source);
  await cp(join(ROOT, path), folder, { recursive: true, filter });
  return folder;
}

/** Each file under a folder, by its relative path. */
export async function filesIn(folder) {
  const files = new Map();
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    if ((await stat(join(folder, name))).isFile()) files.set(name, await readFile(join(folder, name)));
  }
  return files;
}

async function pack() {
  // Packing builds, which would empty dist/ under other tests.
  const copy = await copyOut(".", NOT_IN_BUILD);
  try {
    const hash = createHash("sha256");
    for (const [name, bytes] of await filesIn(copy)) hash.update(`${name}\0${bytes.length}\0`).update(bytes);
    const tarball = join(CACHE, `${hash.digest("hex").slice(0, 16)}.tgz`);
    if (existsSync(tarball)) return tarball;

    await mkdir(CACHE, { recursive: true });
    const draft = await mkdtemp(`${tarball}-`);
    await symlink(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    await run(copy, "npm", ["pack", "--pack-destination", draft]);
    await rename(join(draft, (await readdir(draft))[0]), tarball);
    await removeFolder(draft);
    return tarball;
  } finally {
    await removeFolder(copy);
  }
}

let packing;

/** The path of what `npm pack` makes of the checkout. It is kept under a hash of the sources, for other test files. */
export const packedTarball = () => (packing ??= pack());

/** A copy of an example, outside the checkout, with the packed package installed. */
export async function installExample(name) {
  const folder = await copyOut(join("examples", name));
  await npmInstall(folder, await packedTarball());
  return folder;
}
