import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { keyringError } from "../logins/errors.js";
import { makeFolder, unlessAbsent, writeAtomically } from "./files.js";
import { withLock } from "./lock.js";
import { dataFolder, VAULT_PREFIX, vaultFolder } from "./paths.js";

export const REGISTRATION_FILE = "vault.json";
const VERSION = 1;

export type StoreKind = "sealed" | "items";

/** Who may open a vault, and where its logins are kept. */
export interface Registration {
  vault: string;
  /** Extension ids. */
  chromium: string[];
  /** Add-on ids. */
  firefox: string[];
  store: StoreKind;
  /** A Secret Service collection, by alias or label. */
  collection: string;
}

// Loose, so that keys from a later release survive a rewrite.
const stored = z.looseObject({
  version: z.literal(VERSION),
  vault: z.string(),
  chromium: z.array(z.string()),
  firefox: z.array(z.string()),
  store: z.enum(["sealed", "items"]),
  collection: z.string(),
});

export function emptyRegistration(vault: string): Registration {
  return { vault, chromium: [], firefox: [], store: "sealed", collection: "default" };
}

function parse(text: string, file: string): Registration {
  let json: { version?: unknown } | null = null;
  try {
    json = JSON.parse(text);
    const { version, ...registration } = stored.parse(json);
    return registration;
  } catch {
    throw keyringError(
      "hostFailed",
      Number(json?.version) > VERSION
        ? `${file} is from a later release. Update the host: npx webext-logins@latest install`
        : `${file} is damaged. Remove it, and run: npx webext-logins install`,
    );
  }
}

/** Null if the vault is not registered. */
export function readRegistration(vault: string, folder = dataFolder()): Registration | null {
  const file = join(vaultFolder(vault, folder), REGISTRATION_FILE);
  const text = unlessAbsent(() => readFileSync(file, "utf8"));
  if (text === undefined) return null;
  const registration = parse(text, file);
  // Some file systems give two names that differ in case one folder.
  if (registration.vault !== vault) {
    throw keyringError("hostForbidden", `The name ${vault} is too like ${registration.vault}. Choose another.`);
  }
  return registration;
}

/** The names of the registered vaults, sorted. */
export function listVaults(folder = dataFolder()): string[] {
  return (unlessAbsent(() => readdirSync(folder)) ?? [])
    .filter((name) => name.startsWith(VAULT_PREFIX) && existsSync(join(folder, name, REGISTRATION_FILE)))
    .map((name) => name.slice(VAULT_PREFIX.length))
    .sort();
}

/** For a caller that holds the vault's lock. Others use `updateRegistration`. */
export function writeRegistration(registration: Registration, folder = dataFolder()): void {
  const home = vaultFolder(registration.vault, folder);
  makeFolder(home);
  writeAtomically(join(home, REGISTRATION_FILE), `${JSON.stringify({ version: VERSION, ...registration }, null, 2)}\n`);
}

/** Changes a registration, or an empty one if there is none, without losing a concurrent change. */
export function updateRegistration(
  vault: string,
  change: (current: Registration) => Registration,
  folder = dataFolder(),
): Promise<Registration> {
  return withLock(vaultFolder(vault, folder), () => {
    const registration = change(readRegistration(vault, folder) ?? emptyRegistration(vault));
    writeRegistration(registration, folder);
    return registration;
  });
}

/** The vault's data stays. */
export function removeRegistration(vault: string, folder = dataFolder()): void {
  rmSync(join(vaultFolder(vault, folder), REGISTRATION_FILE), { force: true });
}
