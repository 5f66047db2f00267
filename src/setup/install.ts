import { existsSync, mkdirSync } from "node:fs";
import { updateRegistration } from "../host/config.js";
import { withLock } from "../host/lock.js";
import { applyPlan, type Applied } from "./apply.js";
import { configHomesOf } from "./config-homes.js";
import { hasVaults, rememberDataFolder, vacatedFolders } from "./data-folder.js";
import { copyHost, type HostSource } from "./host-copy.js";
import { hostFiles } from "./launcher.js";
import { allowedIds } from "./manifest.js";
import { planManifests, type Scope } from "./plan.js";
import { readRecord, readRegistrations, writeRecord } from "./record.js";
import { thisSystem, type System } from "./system.js";

export interface InstallRequest {
  /** With none, what is installed is only updated and repaired. */
  vault?: string;
  chromium: string[];
  firefox: string[];
  userDataDir: string[];
}

export interface Installation extends Applied {
  folder: string;
  /** The host's release. It is later than this one if a later one was there. */
  release: string;
}

const union = (first: string[], second: string[]): string[] => [...new Set([...first, ...second])];

/** Vaults that were moved here bring their browsers, which only the record in the folder that they left knows. */
function inheritScope(system: System, request: InstallRequest): Scope | null {
  if (!hasVaults(system.dataFolder)) return null;
  const records = vacatedFolders(system, request.userDataDir).map((dataFolder) =>
    readRecord({ ...system, dataFolder }),
  );
  return records.find((record) => record !== null) ?? null;
}

/** A run with `--user-data-dir`, such as a test's, leaves the user's everyday browsers alone. */
function widenScope(system: System, earlier: Scope | null, request: InstallRequest, chromiumIds: string[]): Scope {
  const userDataDirs = union(earlier?.userDataDirs ?? [], request.userDataDir);
  const isAskedFor = request.chromium.length > 0 && request.userDataDir.length === 0;
  const isOnlyPlace = chromiumIds.length > 0 && userDataDirs.length === 0;
  const defaultChromium = earlier?.defaultChromium || isAskedFor || isOnlyPlace;
  return {
    defaultChromium,
    configHomes: defaultChromium ? configHomesOf(system, earlier?.configHomes) : [],
    userDataDirs: userDataDirs.filter((folder) => existsSync(folder)),
  };
}

/**
 * Installs or updates the host, and adds the extensions to the vault's. It takes nothing away.
 * A browser that could not be registered is among the result's `failures`; any other failure is thrown.
 */
export function installHost(request: InstallRequest, source: HostSource): Promise<Installation> {
  const system = thisSystem();
  const { folder } = hostFiles(system);
  return withLock(folder, async () => {
    const earlier = readRecord(system);
    const earlierScope = earlier ?? inheritScope(system, request);
    // Before anything is changed: a damaged registration stops the run here.
    readRegistrations(system);
    for (const profile of request.userDataDir) mkdirSync(profile, { recursive: true, mode: 0o700 });
    const installed = copyHost(system, source, earlier);
    if (request.vault) {
      await updateRegistration(request.vault, (current) => ({
        ...current,
        chromium: union(current.chromium, request.chromium),
        firefox: union(current.firefox, request.firefox),
      }));
    }
    const registrations = readRegistrations(system);
    const scope = widenScope(system, earlierScope, request, allowedIds(registrations, "chromium"));
    writeRecord(system, { ...earlier, ...scope, ...installed });
    const applied = applyPlan(system, planManifests(system, scope, registrations, existsSync));
    rememberDataFolder(system);
    return { ...applied, folder, release: installed.release };
  });
}
