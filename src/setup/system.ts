import { homedir } from "node:os";
import { posix, resolve, win32 } from "node:path";
import { dataFolder } from "../host/paths.js";

/** All that a plan depends on, so that the plan for any system can be made on any other. */
export interface System {
  platform: "linux" | "darwin" | "win32";
  home: string;
  /** Linux browsers keep their folders under this one. */
  configHome: string;
  dataFolder: string;
}

export function pathsOf({ platform }: System): typeof posix {
  return platform === "win32" ? win32 : posix;
}

/**
 * An XDG folder from the environment, or else `fallback`. The specification says to ignore a relative one. A Snap's
 * terminal, such as VS Code's, names one of its own, which browsers do not read and which goes with the Snap.
 */
export function xdgFolder(variable: string, fallback: string): string {
  const folder = process.env[variable];
  const isUsable = folder?.startsWith("/") && !folder.startsWith(posix.join(homedir(), "snap/"));
  return isUsable ? folder! : posix.join(homedir(), fallback);
}

/** This computer and user. Call `adoptDataFolder` first. */
export function thisSystem(): System {
  const { platform } = process;
  return {
    // The BSDs lay out a home folder as Linux does.
    platform: platform === "darwin" || platform === "win32" ? platform : "linux",
    home: homedir(),
    configHome: xdgFolder("XDG_CONFIG_HOME", ".config"),
    dataFolder: resolve(dataFolder()),
  };
}
