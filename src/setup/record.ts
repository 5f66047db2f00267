import { readFileSync } from "node:fs";
import * as z from "zod/mini";
import { listVaults, readRegistration, type Registration } from "../host/config.js";
import { unlessAbsent, writeAtomically } from "../host/files.js";
import { hostFiles } from "./launcher.js";
import type { System } from "./system.js";

const VERSION = 1;

// Loose, so that keys from a later release survive a rewrite.
const schema = z.looseObject({
  version: z.literal(VERSION),
  /** The package version that the installed host came from. */
  release: z.string(),
  /** What the launcher tries first: a Node, or the copy of an installer. */
  node: z.string(),
  defaultChromium: z.boolean(),
  /** Each XDG_CONFIG_HOME that has manifests. Release 0.1.0 left it out. */
  configHomes: z.optional(z.array(z.string())),
  userDataDirs: z.array(z.string()),
});

/** What earlier runs of `install` did, besides the vaults' own registrations. */
export type InstallRecord = z.infer<typeof schema>;

/** Null if there is none, or it is damaged: `install` can make it again. */
export function readRecord(system: System): InstallRecord | null {
  const text = unlessAbsent(() => readFileSync(hostFiles(system).record, "utf8"));
  let json;
  try {
    json = JSON.parse(text ?? "null");
  } catch {
    return null;
  }
  if (json?.version > VERSION) {
    throw new Error("A later release installed this host, and this one cannot change it. Use the later release.");
  }
  return schema.safeParse(json).data ?? null;
}

export function writeRecord(system: System, record: Omit<InstallRecord, "version">): void {
  writeAtomically(hostFiles(system).record, `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n`);
}

export function readRegistrations({ dataFolder }: System): Registration[] {
  return listVaults(dataFolder).flatMap((vault) => readRegistration(vault, dataFolder) ?? []);
}
