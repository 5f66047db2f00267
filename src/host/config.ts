import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { keyringError } from "../logins/errors.js";
import { advisedError } from "../protocol/advice.js";
import { makeFolder, removeTemporaries, unlessAbsent, writeAtomically } from "./files.js";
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
  /** Null until the vault has a key. Release 0.1.0 left it out, so then there may be a key anywhere. */
  home?: Home | null;
  /** Which key each browser's secret came from, the oldest first. */
  salts?: [saltId: string, keyId: string][];
}

/** Where the vault's key was last seen, once it was known to be kept. */
export interface Home {
  keyId: string;
  /** The registration's `collection` when the paths were noted. */
  collection: string;
  provider?: string;
  keyPath?: string;
  itemsPath?: string;
  /** It was worked out for a vault of release 0.1.0, which may have left items in other collections. */
  isInferred?: boolean;
}

const home = z.looseObject({
  keyId: z.string(),
  collection: z.string(),
  provider: z.optional(z.string()),
  keyPath: z.optional(z.string()),
  itemsPath: z.optional(z.string()),
  isInferred: z.optional(z.boolean()),
});

// Loose, so that keys from a later release survive a rewrite.
const stored = z.looseObject({
  version: z.literal(VERSION),
  vault: z.string(),
  chromium: z.array(z.string()),
  firefox: z.array(z.string()),
  store: z.enum(["sealed", "items"]),
  collection: z.string(),
  home: z.optional(z.nullable(home)),
  salts: z.optional(z.array(z.tuple([z.string(), z.string()]))),
});

/** The noted home, unless another collection has been chosen since. */
export function currentHome({ home, collection }: Registration): Home | undefined {
  return home?.collection === collection ? home : undefined;
}

export function emptyRegistration(vault: string): Registration {
  return { vault, chromium: [], firefox: [], store: "sealed", collection: "default", home: null };
}

function parse(text: string, file: string): Registration {
  let json: { version?: unknown } | null = null;
  try {
    json = JSON.parse(text);
    const { version, ...registration } = stored.parse(json);
    return registration;
  } catch {
    const problem =
      Number(json?.version) > VERSION
        ? `${file} is from a later release. Update the host from a later release of the package`
        : `${file} is damaged. Remove it, and run`;
    throw advisedError("hostFailed", problem, "install");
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
  const place = vaultFolder(registration.vault, folder);
  makeFolder(place);
  removeTemporaries(place, REGISTRATION_FILE);
  writeAtomically(
    join(place, REGISTRATION_FILE),
    `${JSON.stringify({ version: VERSION, ...registration }, null, 2)}\n`,
  );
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
