import { cpSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import packageJson from "../../../package.json" with { type: "json" };
import { unlessAbsent, writeAtomically } from "../../host/files.js";
import { hostFiles } from "./launcher.js";
import type { System } from "./system.js";

export const RELEASE = packageJson.version;

const NATIVE_KEYRING = "@napi-rs/keyring";

/** Compares versions such as `1.10.0` and `1.9.0-beta.1` by their numbers. */
export function isLater(version: string, than: string): boolean {
  const numbers = (text: string): string => text.replace(/[-+].*/, "");
  return numbers(version).localeCompare(numbers(than), "en", { numeric: true }) > 0;
}

function findPackage(name: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

function copyPackage(manifest: string, target: string): void {
  // Windows cannot replace a binary that a running host has loaded, so leave an equal one alone.
  if (unlessAbsent(() => readFileSync(join(target, "package.json")))?.equals(readFileSync(manifest))) return;
  cpSync(dirname(manifest), `${target}.new`, { recursive: true, dereference: true });
  rmSync(target, { recursive: true, force: true });
  renameSync(`${target}.new`, target);
}

/** Copies the one dependency that cannot be bundled, with its binary for this system. */
export function copyNativeKeyring(folder: string): void {
  const main = findPackage(NATIVE_KEYRING, import.meta.url);
  const names = main ? Object.keys(JSON.parse(readFileSync(main, "utf8")).optionalDependencies) : [];
  const binaries = names.filter((name) => findPackage(name, main!));
  if (binaries.length === 0) {
    throw new Error(`The host needs ${NATIVE_KEYRING} here. Install webext-logins again with --include=optional.`);
  }
  for (const name of [...binaries, NATIVE_KEYRING]) {
    copyPackage(findPackage(name, main!)!, join(folder, "node_modules", name));
  }
}

/** Copies this release's host into the data folder, unless a later one is there. Gives the release now installed. */
export function copyHost(system: System, installed: string | undefined): string {
  const { folder, script } = hostFiles(system);
  // Other extensions share the host, and may need the later one.
  if (installed && isLater(installed, RELEASE) && existsSync(script)) return installed;
  if (system.platform !== "linux") copyNativeKeyring(folder);
  writeAtomically(script, readFileSync(new URL("host.js", import.meta.url)));
  return RELEASE;
}
