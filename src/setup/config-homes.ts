// XDG_CONFIG_HOME may differ from one terminal to the next, and a browser may read any of the folders that it named.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { dataFolderOf, hasVaults, isSameFolder } from "./data-folder.js";
import { defaultPlaces } from "./places.js";
import type { System } from "./system.js";

/** Whether a manifest there leads to this data folder, or to one that the vaults have left. */
function isInUse(system: System, configHome: string): boolean {
  return defaultPlaces({ ...system, configHome })
    .filter(({ family }) => family === "chromium")
    .flatMap(({ manifest }) => dataFolderOf(manifest) ?? [])
    .some((owner) => isSameFolder(owner, system.dataFolder) || !hasVaults(owner));
}

/** The config folders whose manifests must be kept up to date: this terminal's, and those of earlier runs. */
export function configHomesOf(system: System, recorded: string[] = []): string[] {
  if (system.platform !== "linux") return [];
  const usual = join(system.home, ".config");
  // A Flatpak's terminal names a folder that only that Flatpak reads.
  const isInFlatpak = system.configHome.startsWith(join(system.home, ".var/app/"));
  // Release 0.1.0 recorded no folder, so the usual one is looked at.
  const needsUsual = isInFlatpak || isInUse(system, usual);
  return [...new Set([system.configHome, ...recorded.filter(existsSync), ...(needsUsual ? [usual] : [])])];
}
