import { homedir } from "node:os";
import { join, posix, win32 } from "node:path";
import { keyringError } from "../logins/errors.js";
import { VAULT_NAME } from "../protocol/host.js";

/** Names the data folder outright. The launcher sets it, because a browser's environment may differ from a shell's. */
export const DATA_FOLDER_VARIABLE = "WEBEXT_LOGINS_DATA";

/** Keeps a vault's folder clear of the host's other files, and of Windows's reserved names such as `NUL`. */
export const VAULT_PREFIX = "vault-";

/** Where the user's other programs keep their data. */
export function userDataHome(env: NodeJS.ProcessEnv = process.env, platform: string = process.platform): string {
  if (platform === "win32") return env.LOCALAPPDATA || win32.join(env.USERPROFILE || homedir(), "AppData", "Local");
  const home = env.HOME || homedir();
  if (platform === "darwin") return posix.join(home, "Library", "Application Support");
  // The XDG specification says to ignore a relative path.
  return env.XDG_DATA_HOME?.startsWith("/") ? env.XDG_DATA_HOME : posix.join(home, ".local", "share");
}

/** The folder that holds the installed host and every vault. */
export function dataFolder(env: NodeJS.ProcessEnv = process.env, platform: string = process.platform): string {
  const path = platform === "win32" ? win32 : posix;
  const named = env[DATA_FOLDER_VARIABLE];
  return named ? path.resolve(named) : path.join(userDataHome(env, platform), "webext-logins");
}

/** The folder of one vault. Refuses a name that could be a path. */
export function vaultFolder(vault: string, folder = dataFolder()): string {
  if (!VAULT_NAME.test(vault)) {
    throw keyringError(
      "hostForbidden",
      "A vault's name must start with a letter or digit, and go on with at most 127 letters, digits or _ . @ -",
    );
  }
  return join(folder, VAULT_PREFIX + vault);
}
