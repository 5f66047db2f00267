import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "../../../src/testing/find-browser.js";

const run = promisify(execFile);

const KEYRING_BINARY = "@napi-rs/keyring-win32-x64-msvc";

/** Gives the path of node.exe, in a release that `make-installer` can build on from this Node. */
export async function fetchNode(folder) {
  if (!findProgram("micromamba")) {
    throw new Error("Missing: micromamba, which fetches Node for Windows from conda-forge. Install it on PATH.");
  }
  const prefix = join(folder, "node");
  const minor = process.versions.node.replace(/\.\d+$/, "");
  const source = ["--platform", "win-64", "--override-channels", "-c", "conda-forge"];
  // With the real home, micromamba would list this environment among the user's.
  const env = { ...process.env, HOME: folder };
  await run("micromamba", ["create", "-y", "-q", "-p", prefix, ...source, `nodejs=${minor}`], { env });
  return join(prefix, "node.exe");
}

/** Puts the keyring library's Windows binary in a project, at the version and checksum of package-lock.json. */
export async function fetchKeyringBinary(project) {
  const locked = JSON.parse(readFileSync("package-lock.json", "utf8")).packages[`node_modules/${KEYRING_BINARY}`];
  const folder = join(project, "node_modules", KEYRING_BINARY);
  mkdirSync(folder, { recursive: true });
  const { stdout } = await run("npm", ["pack", "--json", `${KEYRING_BINARY}@${locked.version}`], { cwd: project });
  const [{ filename, integrity }] = JSON.parse(stdout);
  if (integrity !== locked.integrity) throw new Error(`${filename} is not the file that package-lock.json names.`);
  await run("tar", ["-xzf", join(project, filename), "-C", folder, "--strip-components=1"]);
}

/** Wine 8 lacks this library, of which the keyring binary imports one function. Another library has its equal. */
async function addProcessPrng(system32, cwd) {
  const library = join(system32, "bcryptprimitives.dll");
  if (existsSync(library)) return;
  writeFileSync(join(cwd, "forward.def"), "EXPORTS\nProcessPrng = advapi32.SystemFunction036\n");
  await run("as", ["-o", "empty.o", "/dev/null"], { cwd });
  await run("objcopy", ["-O", "pe-x86-64", "empty.o", "empty.obj"], { cwd });
  await run("ld", ["-m", "i386pep", "--shared", "-e", "0", "-o", library, "empty.obj", "forward.def"], { cwd });
}

/** Makes a Windows of its own in `folder`, and gives the environment in which `wine` uses it. */
export async function makePrefix(folder) {
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    LANG: "C.UTF-8",
    DBUS_SESSION_BUS_ADDRESS: "unix:path=/nonexistent/bus",
    DBUS_SYSTEM_BUS_ADDRESS: "unix:path=/nonexistent/bus",
    WINEPREFIX: join(folder, "prefix"),
    WINEDEBUG: "-all",
    // Wine would offer to download Mono and Gecko, and add entries to the desktop's menu.
    WINEDLLOVERRIDES: "mscoree,mshtml=;winemenubuilder.exe=d",
  };
  await run("wine", ["winecfg", "-v", "win10"], { env });
  await addProcessPrng(join(env.WINEPREFIX, "drive_c/windows/system32"), folder);
  return env;
}
