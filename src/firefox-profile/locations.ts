import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { Collector } from "../transfer/collector.js";
import { decodeText } from "../transfer/text.js";
import { LOGIN_FILES } from "./records.js";
import { readTables } from "./sqlite.js";

const KEY_FILES = ["key4.db", "key3.db"];

export interface Profile {
  name: string;
  path: string;
  /** Firefox starts with it. */
  isDefault: boolean;
}

/** The folders that may hold a profiles.ini. */
export function firefoxFolders(env = process.env, platform = process.platform, home = homedir()): string[] {
  if (platform === "darwin") return [join(home, "Library/Application Support/Firefox")];
  if (platform === "win32") {
    const store = "Packages/Mozilla.Firefox_n80bbvh6b1yt2/LocalCache/Roaming";
    const roots = [
      env.APPDATA ?? join(home, "AppData/Roaming"),
      join(env.LOCALAPPDATA ?? join(home, "AppData/Local"), store),
    ];
    return roots.map((root) => join(root, "Mozilla/Firefox"));
  }
  const snap = join(home, "snap/firefox/common");
  const flatpak = join(home, ".var/app/org.mozilla.firefox");
  return [
    join(home, ".mozilla/firefox"),
    join(env.XDG_CONFIG_HOME || join(home, ".config"), "mozilla/firefox"),
    join(snap, ".mozilla/firefox"),
    join(snap, ".config/mozilla/firefox"),
    join(flatpak, ".mozilla/firefox"),
    join(flatpak, "config/mozilla/firefox"),
  ];
}

/** Each section's values, with its name under `section`. Names and keys are in lower case. */
function readIni(path: string): Record<string, string>[] {
  if (!existsSync(path)) return [];
  const sections: Record<string, string>[] = [];
  for (const line of decodeText(readFileSync(path), new Collector()).split(/[\r\n]+/)) {
    const [, section, key, value = ""] = /^(?:\[(.*)\]|(\w+)\s*=\s*(.*))$/.exec(line.trim()) ?? [];
    if (section) sections.push({ section: section.toLowerCase() });
    else if (key && sections.length) sections.at(-1)![key.toLowerCase()] = value;
  }
  return sections;
}

function listedProfiles(folder: string): Profile[] {
  const sections = readIni(join(folder, "profiles.ini"));
  // Since Firefox 67 each installation names its own default, which outranks Default=1.
  const installed = sections.filter(({ section }) => section!.startsWith("install")).map((install) => install.default);
  return sections.flatMap(({ section, name, path, default: marked }) => {
    if (!section!.startsWith("profile") || !path) return [];
    const isDefault = installed.length ? installed.includes(path) : marked === "1";
    return { name: name ?? basename(path), path: resolve(folder, path), isDefault };
  });
}

/** Profiles made with the profile switcher are in a database, and not always in profiles.ini. */
async function groupedProfiles(folder: string): Promise<Profile[]> {
  const groups = join(folder, "Profile Groups");
  const profiles: Profile[] = [];
  for (const file of existsSync(groups) ? readdirSync(groups) : []) {
    if (!file.endsWith(".sqlite")) continue;
    const { Profiles } = await readTables(join(groups, file), ["Profiles"]).catch(() => ({ Profiles: [] }));
    for (const { name, path } of Profiles) {
      profiles.push({ name: String(name), path: resolve(folder, String(path)), isDefault: false });
    }
  }
  return profiles;
}

/** The profiles that exist, defaults first. */
export async function findProfiles(folders = firefoxFolders()): Promise<Profile[]> {
  const found = new Map<string, Profile>();
  for (const folder of folders) {
    for (const profile of [...listedProfiles(folder), ...(await groupedProfiles(folder))]) {
      if (!existsSync(profile.path)) continue;
      const realPath = realpathSync(profile.path);
      if (!found.has(realPath)) found.set(realPath, profile);
    }
  }
  const all = [...found.values()];
  return [...all.filter(({ isDefault }) => isDefault), ...all.filter(({ isDefault }) => !isDefault)];
}

/** The profile that a path stands for: a folder, or one of a profile's files beside its key database. */
export function profileAt(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (statSync(path).isDirectory()) return path;
  const folder = dirname(path);
  const hasKeys = KEY_FILES.some((name) => existsSync(join(folder, name)));
  const isProfileFile = [...LOGIN_FILES, ...KEY_FILES].includes(basename(path));
  return hasKeys && isProfileFile ? folder : undefined;
}
