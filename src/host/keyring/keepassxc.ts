import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { keyringError } from "../../logins/errors.js";
import { collectionName } from "./collection-name.js";
import { baseFolder, modifiedAt, readSetting } from "./desktop-files.js";
import type { Provider } from "./provider.js";

// KeePassXC answers before it saves, cannot be told to save, and does not say when it has. Only its file shows that.

export const KEEPASSXC_NAME = "org.keepassxc.KeePassXC.MainWindow";
const SETTINGS = join("keepassxc", "keepassxc.ini");
/** A save derives the database's key anew, which takes a second by default. */
const USUAL_SAVE = 3000;
const LONGEST_SAVE = 20_000;

/** Reads a list as Qt writes it. */
function parseList(text: string): string[] {
  const entries = text.match(/"(?:\\.|[^"])*"|[^", ][^,]*/g) ?? [];
  const unescape = (_: string, hex: string | undefined, other: string): string =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : other;
  return entries.map((entry) => entry.replace(/^"|"$/g, "").replace(/\\(?:x([0-9a-f]{1,4})|(.))/g, unescape));
}

/** The recent databases that may be this collection, which is named after its file. */
function findFiles(collection: string): string[] {
  const folders = [baseFolder("XDG_STATE_HOME", ".local/state"), baseFolder("XDG_CACHE_HOME", ".cache")];
  return folders
    .flatMap((folder) => parseList(readSetting(join(folder, SETTINGS), "General", "LastDatabases") ?? ""))
    .filter((file) => basename(file).split(".")[0] === collectionName(collection))
    .filter((file) => modifiedAt(file) !== undefined);
}

async function waitUntilSaved(collection: string, writtenAt: number): Promise<void> {
  const settings = join(baseFolder("XDG_CONFIG_HOME", ".config"), SETTINGS);
  // A KeePassXC in a sandbox, or started with --config, has its settings elsewhere.
  const areItsSettings = readSetting(settings, "FdoSecrets", "Enabled") === "true";
  const savesByHand = areItsSettings && readSetting(settings, "General", "AutoSaveAfterEveryChange") === "false";
  const files = findFiles(collection);
  if (savesByHand && files.length === 0) {
    throw keyringError(
      "noKeyring",
      "KeePassXC does not save by itself, and the host cannot see whether it saved the vault's new key. " +
        'Turn on "Automatically save after every change", save the database, and try again.',
    );
  }
  const canTell = areItsSettings && files.length > 0;
  const isSaved = (): boolean => files.some((file) => (modifiedAt(file) ?? 0) >= writtenAt);

  const deadline = writtenAt + (canTell ? LONGEST_SAVE : USUAL_SAVE);
  while (!savesByHand && !isSaved() && Date.now() < deadline) await sleep(50);
  if (!canTell || isSaved()) return;
  throw keyringError(
    "noKeyring",
    `KeePassXC has not saved the vault's new key. Save the database ${collectionName(collection)}, and try again.`,
  );
}

export const keePassXC: Partial<Provider> = { name: "KeePassXC", closesCollections: true, waitUntilSaved };
