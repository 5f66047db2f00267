import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode } from "../host/files.js";
import { DATA_FOLDER_VARIABLE } from "../host/paths.js";
import { replaceFile } from "./busy-files.js";
import { dataFolderOf, hasVaults, isSameFolder } from "./data-folder.js";
import { hostFiles } from "./launcher.js";
import { launcherOf } from "./manifest.js";
import type { Place } from "./places.js";
import type { Plan } from "./plan.js";
import { removeRegistryKey, setRegistryKey } from "./registry.js";
import type { System } from "./system.js";

/** What came of a plan. */
export interface Applied {
  written: Place[];
  /** The manifests that were removed. */
  removed: string[];
  /** A sentence for each place that could not be changed. */
  failures: string[];
}

function write(system: System, { manifest, content, registryKey }: Plan["write"][number]): void {
  const owner = dataFolderOf(manifest);
  if (owner && !isSameFolder(owner, system.dataFolder) && hasVaults(owner)) {
    throw new Error(
      `It leads to the host in ${owner}, whose extensions would lose their vaults. ` +
        `Set ${DATA_FOLDER_VARIABLE} to that folder, and install there or uninstall it`,
    );
  }
  mkdirSync(dirname(manifest), { recursive: true, mode: 0o700 });
  replaceFile(manifest, Buffer.from(`${JSON.stringify(content, null, 2)}\n`));
  if (registryKey) setRegistryKey(registryKey, manifest);
}

/** A manifest that leads to another data folder's host is not ours to remove. One that leads nowhere is. */
function isOurs(system: System, manifest: string): boolean {
  const { launcher } = hostFiles(system);
  return existsSync(manifest) && (launcherOf(manifest) ?? launcher) === launcher;
}

/** Carries out a plan. One browser's failure does not keep the others from their manifests. */
export function applyPlan(system: System, plan: Plan): Applied {
  const applied: Applied = { written: [], removed: [], failures: [] };
  function attempt(place: Place, change: () => void): void {
    try {
      change();
    } catch (error) {
      const cause = errorCode(error) ?? (error as Error).message;
      applied.failures.push(`${place.browsers.join(", ")}: could not change ${place.manifest} (${cause}).`);
    }
  }

  for (const place of plan.write) {
    attempt(place, () => {
      write(system, place);
      applied.written.push(place);
    });
  }
  // Decided before any is removed, because on Windows several keys name one manifest.
  const ours = plan.clear.filter(({ manifest }) => isOurs(system, manifest));
  for (const place of ours) {
    attempt(place, () => {
      if (place.registryKey) removeRegistryKey(place.registryKey);
      if (!existsSync(place.manifest)) return;
      rmSync(place.manifest);
      applied.removed.push(place.manifest);
    });
  }
  return applied;
}
