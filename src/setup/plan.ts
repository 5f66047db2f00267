import type { Registration } from "../host/config.js";
import { allowedIds, hostManifest } from "./manifest.js";
import { defaultPlaces, userDataPlace, type Place } from "./places.js";
import type { System } from "./system.js";

/** Which Chromium-based browsers the user has asked for. Firefox has only its default places. */
export interface Scope {
  defaultChromium: boolean;
  userDataDirs: string[];
}

export interface Plan {
  write: (Place & { content: Record<string, unknown> })[];
  /** Places that no extension needs any more. */
  clear: Place[];
}

/** What the browsers must find for these registrations to work. It reads and changes nothing. */
export function planManifests(
  system: System,
  scope: Scope,
  registrations: Registration[],
  exists: (folder: string) => boolean,
): Plan {
  // On Windows a browser reads the registry, whatever its user data folder.
  const places =
    system.platform === "win32"
      ? defaultPlaces(system)
      : [
          ...defaultPlaces(system).filter(({ family }) => family === "firefox" || scope.defaultChromium),
          ...scope.userDataDirs.map((folder) => userDataPlace(system, folder)),
        ];
  const plan: Plan = { write: [], clear: [] };
  for (const place of places.filter(({ needs }) => needs === undefined || exists(needs))) {
    const ids = allowedIds(registrations, place.family);
    if (ids.length === 0) plan.clear.push(place);
    else plan.write.push({ ...place, content: hostManifest(system, place.family, ids) });
  }
  return plan;
}
