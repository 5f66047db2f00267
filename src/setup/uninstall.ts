import { existsSync, rmdirSync } from "node:fs";
import { updateRegistration, type Registration } from "../host/config.js";
import { withLock } from "../host/lock.js";
import { vaultFolder } from "../host/paths.js";
import { applyPlan, type Applied } from "./apply.js";
import { FAMILIES, type Family } from "./browsers.js";
import { removeFolder } from "./busy-files.js";
import { configHomesOf } from "./config-homes.js";
import { absentFolderOf, otherFoldersOf, rememberDataFolder } from "./data-folder.js";
import { hostFiles } from "./launcher.js";
import { planManifests } from "./plan.js";
import { readRecord, readRegistrations, writeRecord } from "./record.js";
import { rememberedFile } from "./remembered-folders.js";
import { thisSystem } from "./system.js";

/** Extensions' ids, by their browser. */
export type Ids = Record<Family, string[]>;

export interface Removal extends Applied {
  folder: string;
  /** `busy`: it is unregistered, but a running host holds some of its files. */
  host: "needed" | "removed" | "busy" | "absent";
}

export const idsOf = ({ chromium, firefox }: Ids): string[] => [...chromium, ...firefox];

/** Takes these extensions off a vault's list. The registration stays, because it says where the data is. */
export function revoke(vault: string, ids: Ids): Promise<Registration> {
  return updateRegistration(vault, (current) => {
    const left = { ...current };
    for (const family of FAMILIES) left[family] = current[family].filter((id) => !ids[family].includes(id));
    return left;
  });
}

/** Throws if deleting the vault's key would lock a vault of the same name in another data folder. */
export function refuseSharedKey(vault: string): void {
  const system = thisSystem();
  const [other] = otherFoldersOf(system, vault);
  if (other) {
    throw new Error(
      `${vaultFolder(vault, other)} uses the same key, so nothing was deleted. If it is not needed, remove it first.`,
    );
  }
  const absent = absentFolderOf(system, vault);
  if (absent) {
    throw new Error(
      `${vaultFolder(vault, absent)} used the same key and cannot be seen, so nothing was deleted. ` +
        `If it is gone for good, remove its entry from ${rememberedFile(system)}`,
    );
  }
}

/** Runs `takeAccess` while no other set-up runs. Then updates the manifests, and removes a host that none needs. */
export async function uninstallHost(takeAccess: (registrations: Registration[]) => Promise<void>): Promise<Removal> {
  const system = thisSystem();
  const { folder, launcher } = hostFiles(system);
  const wasInstalled = existsSync(launcher);
  const { applied, isNeeded } = await withLock(folder, async () => {
    const record = readRecord(system);
    const { defaultChromium = false, userDataDirs = [] } = record ?? {};
    const configHomes = configHomesOf(system, record?.configHomes);
    await takeAccess(readRegistrations(system));
    // While the manifests still show that the browsers use this folder.
    rememberDataFolder(system);
    const registrations = readRegistrations(system);
    const isNeeded = registrations.flatMap(idsOf).length > 0;
    // The plan writes under this terminal's config folder too.
    if (isNeeded && record?.defaultChromium) writeRecord(system, { ...record, configHomes });
    const scope = { defaultChromium: defaultChromium || !isNeeded, configHomes, userDataDirs };
    const applied = applyPlan(system, planManifests(system, scope, registrations, existsSync));
    if (!isNeeded) removeFolder(folder);
    return { applied, isNeeded };
  });

  if (isNeeded) return { ...applied, folder, host: "needed" };
  if (existsSync(folder)) return { ...applied, folder, host: "busy" };
  try {
    rmdirSync(system.dataFolder);
  } catch {
    // It holds vaults.
  }
  return { ...applied, folder, host: wasInstalled ? "removed" : "absent" };
}
