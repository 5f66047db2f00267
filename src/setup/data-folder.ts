// A user has one keyring and one manifest for each browser, so they must have one data folder too, though
// XDG_DATA_HOME may differ from one terminal to the next.
import { existsSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { listVaults } from "../host/config.js";
import { unlessAbsent } from "../host/files.js";
import { DATA_FOLDER_VARIABLE } from "../host/paths.js";
import { replaceFile } from "./busy-files.js";
import { launcherOf } from "./manifest.js";
import { defaultPlaces, userDataPlace } from "./places.js";
import { thisSystem, xdgFolder, type System } from "./system.js";

const NAME = "webext-logins";

const usualFolder = ({ home }: System): string => join(home, ".local/share", NAME);
const environmentsFolder = (): string => join(xdgFolder("XDG_DATA_HOME", ".local/share"), NAME);

/** Names a data folder that XDG_DATA_HOME chose. No variable moves this file. */
const pointerFile = ({ home }: System): string => join(home, ".local/state", NAME, "data-folder");

function readPointer(system: System): string | undefined {
  const file = pointerFile(system);
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/** What `adoptDataFolder` chose. Undefined if the user named the folder outright. */
let adopted: string | undefined;

export function isSameFolder(first: string, second: string): boolean {
  const real = (folder: string): string => unlessAbsent(() => realpathSync.native(folder)) ?? folder;
  return real(first) === real(second);
}

/** The data folder of the installed host that a manifest leads to, if it leads to one. */
export function dataFolderOf(manifest: string): string | undefined {
  const launcher = launcherOf(manifest);
  if (!launcher || !existsSync(launcher) || basename(dirname(launcher)) !== "host") return undefined;
  return dirname(dirname(launcher));
}

function foldersOfBrowsers(system: System, userDataDirs: string[]): string[] {
  const places = [
    ...userDataDirs.map((folder) => userDataPlace(system, folder)),
    ...defaultPlaces(system),
    ...defaultPlaces({ ...system, configHome: join(system.home, ".config") }),
  ];
  return places.flatMap(({ manifest }) => dataFolderOf(manifest) ?? []);
}

function foldersWithVaults(system: System): string[] {
  const candidates = [readPointer(system) ?? [], environmentsFolder(), usualFolder(system), system.dataFolder].flat();
  return candidates.filter((folder) => listVaults(folder).length > 0);
}

/**
 * Makes this process use the data folder that the browsers lead to, or else one that holds vaults, whatever
 * XDG_DATA_HOME says now. WEBEXT_LOGINS_DATA still decides if it is set.
 */
export function adoptDataFolder(userDataDirs: string[] = []): void {
  const system = thisSystem();
  if (system.platform !== "linux" || process.env[DATA_FOLDER_VARIABLE]) return;
  const inUse = [...foldersOfBrowsers(system, userDataDirs), ...foldersWithVaults(system)];
  adopted = inUse[0] ?? environmentsFolder();
  process.env[DATA_FOLDER_VARIABLE] = adopted;
}

/** The user's other data folders that hold a vault of this name. They share its key in the keyring. */
export function otherFoldersOf(system: System, vault: string): string[] {
  if (system.platform !== "linux") return [];
  const known = new Set([...foldersOfBrowsers(system, []), ...foldersWithVaults(system)]);
  return [...known].filter((folder) => !isSameFolder(folder, system.dataFolder) && listVaults(folder).includes(vault));
}

/** Lets later runs find a folder that XDG_DATA_HOME chose, even once no manifest leads to it. */
export function rememberDataFolder(system: System): void {
  if (system.dataFolder !== adopted || adopted === usualFolder(system)) return;
  try {
    replaceFile(pointerFile(system), Buffer.from(adopted));
  } catch {
    // The home folder may be read-only. The manifests, and XDG_DATA_HOME itself, still lead to the data.
  }
}

export function forgetDataFolder(system: System): void {
  if (readPointer(system) === system.dataFolder) rmSync(pointerFile(system));
}
