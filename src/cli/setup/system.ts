import { homedir } from "node:os";
import { posix, resolve, win32 } from "node:path";
import { dataFolder } from "../../host/paths.js";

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

export function thisSystem(): System {
  const { platform, env } = process;
  const home = homedir();
  return {
    // The BSDs lay out a home folder as Linux does.
    platform: platform === "darwin" || platform === "win32" ? platform : "linux",
    home,
    configHome: env.XDG_CONFIG_HOME?.startsWith("/") ? env.XDG_CONFIG_HOME : posix.join(home, ".config"),
    dataFolder: resolve(dataFolder()),
  };
}
