import type { Registration } from "../host/config.js";
import { allowedIds, hostManifest } from "./manifest.js";
import { defaultPlaces, userDataPlace, type Place } from "./places.js";
import type { System } from "./system.js";

/** Which Chromium-based browsers the user has asked for. Firefox has only its default places. */
export interface Scope {
  defaultChromium: boolean;
  /** On Linux, where the default folders are, besides under the system's `configHome`. */
  configHomes?: string[];
  userDataDirs: string[];
}

export interface Plan {
  write: (Place & { content: Record<string, unknown> })[];
  /** Places that no extension needs any more. */
  clear: Place[];
}

function placesInScope(system: System, scope: Scope): Place[] {
  // On Windows a browser reads the registry, whatever its user data folder.
  if (system.platform === "win32") return defaultPlaces(system);
  const configHomes = [system.configHome, ...(scope.configHomes ?? [])];
  const all = configHomes.flatMap((configHome) => defaultPlaces({ ...system, configHome }));
  const byManifest = new Map(all.map((place) => [place.manifest, place]));
  const usual = [...byManifest.values()].filter(({ family }) => family === "firefox" || scope.defaultChromium);
  return [...usual, ...scope.userDataDirs.map((folder) => userDataPlace(system, folder))];
}

/** What the browsers must find for these registrations to work. It reads and changes nothing. */
export function planManifests(
  system: System,
  scope: Scope,
  registrations: Registration[],
  exists: (folder: string) => boolean,
): Plan {
  const places = placesInScope(system, scope);
  const plan: Plan = { write: [], clear: [] };
  for (const place of places.filter(({ needs }) => needs === undefined || exists(needs))) {
    const ids = allowedIds(registrations, place.family);
    if (ids.length === 0) plan.clear.push(place);
    else plan.write.push({ ...place, content: hostManifest(system, place.family, ids) });
  }
  return plan;
}
