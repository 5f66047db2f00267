// Finds the host's files in this package, and in the one dependency that cannot be bundled.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { HostContents, HostSource } from "./host-copy.js";
import { SCRIPT_NAME } from "./names.js";

const NATIVE_KEYRING = "@napi-rs/keyring";

/** A system and a processor, as Node names them. */
export interface Target {
  platform: string;
  arch: string;
}

/** The bytes of one of the package's Node bundles. */
export function readBundle(name: string): Buffer {
  return readFileSync(new URL(name, import.meta.url));
}

function findPackage(name: string, from: string): { folder: string; version: string } | undefined {
  try {
    const manifest = createRequire(from).resolve(`${name}/package.json`);
    return { folder: dirname(manifest), version: JSON.parse(readFileSync(manifest, "utf8")).version };
  } catch {
    return undefined;
  }
}

function filesOfPackage(name: string, folder: string): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => [`node_modules/${name}/${entry.name}`, readFileSync(join(folder, entry.name))]);
}

/** The keyring library with its binary for `target`, which is also looked for from each of `folders`. */
export function nativeKeyringFiles({ platform, arch }: Target, folders: string[] = []): HostContents {
  const library = findPackage(NATIVE_KEYRING, import.meta.url);
  if (!library) {
    throw new Error(`The host needs ${NATIVE_KEYRING}. Install this package again with its optional dependencies.`);
  }
  const suffix = { win32: "-msvc", linux: "-gnu" }[platform] ?? "";
  const name = `${NATIVE_KEYRING}-${platform}-${arch}${suffix}`;
  const binary = [library.folder, ...folders]
    .map((folder) => findPackage(name, join(folder, "package.json")))
    .find((found) => found?.version === library.version);
  if (!binary) {
    throw new Error(
      `The host needs the package ${name}@${library.version}. Add it to this project. ` +
        "npm takes a package for another system only with --force.",
    );
  }
  return new Map([...filesOfPackage(name, binary.folder), ...filesOfPackage(NATIVE_KEYRING, library.folder)]);
}

/** The host for `target`. Only macOS and Windows need the keyring library. */
export function readHost(target: Target, folders: string[] = []): HostContents {
  const needsLibrary = target.platform === "win32" || target.platform === "darwin";
  const contents: HostContents = needsLibrary ? nativeKeyringFiles(target, folders) : new Map();
  return contents.set(SCRIPT_NAME, readBundle("host.js"));
}

/** The host in this package, to be run by the Node that installs it. */
export const PACKAGE_HOST: HostSource = { isInstaller: false, read: () => readHost(process) };
