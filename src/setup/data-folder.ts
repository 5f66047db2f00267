// A user has one keyring and one manifest for each browser, so they must have one data folder too, though
// XDG_DATA_HOME may differ from one terminal to the next.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { listVaults } from "../host/config.js";
import { unlessAbsent } from "../host/files.js";
import { DATA_FOLDER_VARIABLE, dataFolder } from "../host/paths.js";
import { launcherOf } from "./manifest.js";
import { defaultPlaces, userDataPlace } from "./places.js";
import { readRemembered, writeRemembered } from "./remembered-folders.js";
import { thisSystem, xdgFolder, type System } from "./system.js";

const NAME = "webext-logins";

function usualFolder({ home, platform }: System): string {
  if (platform === "linux") return join(home, ".local/share", NAME);
  return dataFolder({ ...process.env, [DATA_FOLDER_VARIABLE]: undefined });
}

function environmentsFolder(system: System): string {
  return system.platform === "linux" ? join(xdgFolder("XDG_DATA_HOME", ".local/share"), NAME) : usualFolder(system);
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

export const hasVaults = (folder: string): boolean => listVaults(folder).length > 0;

/** The folders that the user may mean, the likeliest first. */
function likelyFolders(system: System, userDataDirs: string[]): string[] {
  const everyday = readRemembered(system).filter(({ isEveryday }) => isEveryday);
  return [
    ...foldersOfBrowsers(system, userDataDirs),
    ...everyday.map(({ folder }) => folder),
    environmentsFolder(system),
    usualFolder(system),
    system.dataFolder,
  ];
}

/**
 * Makes this process use the data folder that the browsers lead to, or else the last that holds vaults, whatever
 * XDG_DATA_HOME says now. WEBEXT_LOGINS_DATA still decides if it is set.
 */
export function adoptDataFolder(userDataDirs: string[] = []): void {
  if (process.env[DATA_FOLDER_VARIABLE]) return;
  const system = thisSystem();
  const inUse = likelyFolders(system, userDataDirs).find(hasVaults) ?? foldersOfBrowsers(system, userDataDirs)[0];
  adopted = inUse ?? environmentsFolder(system);
  process.env[DATA_FOLDER_VARIABLE] = adopted;
}

function otherFolders(system: System, userDataDirs: string[] = []): string[] {
  const remembered = readRemembered(system).map(({ folder }) => folder);
  const known = new Set([...likelyFolders(system, userDataDirs), ...remembered]);
  return [...known].filter((folder) => !isSameFolder(folder, system.dataFolder));
}

/** The user's other data folders that hold a vault of this name. They share its key in the keyring. */
export function otherFoldersOf(system: System, vault: string): string[] {
  return otherFolders(system).filter((folder) => listVaults(folder).includes(vault));
}

/** The other data folders that hold no vault, as after a move. */
export function vacatedFolders(system: System, userDataDirs: string[]): string[] {
  return otherFolders(system, userDataDirs).filter((folder) => !hasVaults(folder));
}

/** A folder that held a vault of this name and cannot be seen now. Its disk may only be unplugged. */
export function absentFolderOf(system: System, vault: string): string | undefined {
  const held = readRemembered(system).filter(({ vaults, isEveryday }) => isEveryday && vaults.includes(vault));
  return held.map(({ folder }) => folder).find((folder) => folder !== usualFolder(system) && !existsSync(folder));
}

/** Lets later runs find this folder's vaults once no manifest leads to them. A folder with none is forgotten. */
export function rememberDataFolder(system: System): void {
  const { dataFolder: folder } = system;
  const isThis = (other: string): boolean => isSameFolder(other, folder);
  const earlier = readRemembered(system);
  const isEveryday =
    folder === adopted ||
    foldersOfBrowsers(system, []).some(isThis) ||
    earlier.some((entry) => entry.isEveryday && isThis(entry.folder));
  const others = earlier.filter((entry) => !isThis(entry.folder) && (entry.isEveryday || existsSync(entry.folder)));
  const vaults = listVaults(folder);
  // The usual folder is always looked at. It is listed only to say that it was used after another.
  const needsEntry = vaults.length > 0 && (folder !== usualFolder(system) || others.length > 0);
  writeRemembered(system, needsEntry ? [{ folder, vaults, isEveryday }, ...others] : others);
}
