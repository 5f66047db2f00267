import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { errorCode, writeAtomically } from "../../host/files.js";
import { COMMANDS_ASSET, SETTINGS_ASSET } from "../names.js";
import { readBundle, readHost, type Target } from "../package-host.js";
import type { Ids } from "../uninstall.js";
import { FUSE, readNodeBinary, withoutWindowsSignature, type NodeBinary } from "./node-binary.js";

export interface InstallerRequest extends Ids {
  vault: string;
  /** The Node binary to build on. By default, the one that is running. */
  node?: string;
  out: string;
}

/** What an installer knows of itself. */
export interface InstallerSettings extends Ids {
  vault: string;
  /** The assets that are the host's files. */
  files: string[];
}

export interface Installer extends Target {
  nodeVersion: string;
  size: number;
}

function run(program: string, args: string[], cwd: string): void {
  const env = { ...process.env, NODE_OPTIONS: "" };
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${program} ${args[0]} failed: ${error?.message ?? (stdout + stderr).trim()}`);
}

/** The format of an application changes between minor versions of Node, and only Node itself writes it. */
function choosePacker(file: string, binary: NodeBinary): string {
  const minor = (version: string): string => version.replace(/\.\d+$/, "");
  if (minor(binary.version) === minor(process.versions.node)) return process.execPath;
  if (binary.platform === process.platform && binary.arch === process.arch) return file;
  throw new Error(
    `${file} is Node ${binary.version}, and this is Node ${process.versions.node}. ` +
      "To build for another system, the first two numbers must be the same.",
  );
}

/** Packs the code that starts an installer, and its assets, as Node wants them. Gives the file's name. */
function packApplication(packer: string, assets: Map<string, Buffer>, folder: string): string {
  // The names are relative, so that no path of the developer's ends up in the installer.
  const config = { main: "start.cjs", output: "blob", disableExperimentalSEAWarning: true };
  const assetFiles: Record<string, string> = {};
  for (const [index, [name, content]] of [...assets].entries()) {
    assetFiles[name] = `asset-${index}`;
    writeFileSync(join(folder, assetFiles[name]), content);
  }
  writeFileSync(join(folder, config.main), readBundle("installer-start.cjs"));
  writeFileSync(join(folder, "config.json"), JSON.stringify({ ...config, assets: assetFiles }));
  run(packer, ["--experimental-sea-config", "config.json"], folder);
  return config.output;
}

function inject(binary: NodeBinary, application: string, folder: string): Buffer {
  const file = join(folder, "installer");
  writeFileSync(file, binary.platform === "win32" ? withoutWindowsSignature(binary.bytes) : binary.bytes);
  const canSign = binary.platform === "darwin" && process.platform === "darwin";
  if (canSign) run("codesign", ["--remove-signature", file], folder);
  // The package holds postject compressed. As a process of its own, its harmless warnings stay unseen.
  writeFileSync(join(folder, "postject.cjs"), brotliDecompressSync(readBundle("postject.cjs.br")));
  const options = ["--sentinel-fuse", FUSE, "--macho-segment-name", "NODE_SEA"];
  run(process.execPath, ["postject.cjs", file, "NODE_SEA_BLOB", application, ...options], folder);
  // Apple's processors run nothing that is unsigned. This signature is good only on the Mac that made it.
  if (canSign) run("codesign", ["--sign", "-", file], folder);
  return readFileSync(file);
}

function checkOutput(out: string, node: string): void {
  const existing = statSync(out, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isFile()) throw new Error(`${out} exists, and is not a plain file. Choose another name.`);
  const base = statSync(node);
  if (existing.dev === base.dev && existing.ino === base.ino) {
    throw new Error(`${out} is the Node to build on. Choose another name.`);
  }
}

/** Writes one executable that installs the host for a vault and its extensions. If it throws, `out` is as it was. */
export function makeInstaller(request: InstallerRequest): Installer {
  const { vault, chromium, firefox } = request;
  const node = resolve(request.node ?? process.execPath);
  const out = resolve(request.out);
  const binary = readNodeBinary(node);
  checkOutput(out, node);
  const packer = choosePacker(node, binary);

  const assets = readHost(binary, [process.cwd(), dirname(node)]);
  const settings: InstallerSettings = { vault, chromium, firefox, files: [...assets.keys()] };
  assets.set(SETTINGS_ASSET, Buffer.from(JSON.stringify(settings)));
  assets.set(COMMANDS_ASSET, readBundle("installer.cjs"));

  const folder = mkdtempSync(join(tmpdir(), "webext-logins-"));
  let executable: Buffer;
  try {
    executable = inject(binary, packApplication(packer, assets, folder), folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  try {
    mkdirSync(dirname(out), { recursive: true });
    writeAtomically(out, executable, 0o755);
  } catch (error) {
    throw new Error(`Could not write ${out} (${errorCode(error)}).`, { cause: error });
  }
  return { platform: binary.platform, arch: binary.arch, nodeVersion: binary.version, size: executable.length };
}
