import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "./busy-files.js";
import { hostFiles, launcherText } from "./launcher.js";
import type { InstallRecord } from "./record.js";
import { isLater, RELEASE } from "./release.js";
import type { System } from "./system.js";

/** The bytes of each file of a host, by its path in the host's folder. They are written in this order. */
export type HostContents = Map<string, Buffer>;

/** Where this release's host comes from: the package, or an installer. */
export interface HostSource {
  /** Whether this process is an installer, a copy of which can run the host in the place of Node. */
  isInstaller: boolean;
  read(): HostContents;
}

type Installed = Pick<InstallRecord, "release" | "node">;

/** Copies the host and writes its launcher. Gives the release that is now installed, and what runs it. */
export function copyHost(system: System, source: HostSource, earlier: Installed | null): Installed {
  const { folder, script, runtime, launcher } = hostFiles(system);
  // Other extensions share the host, and may need the later one.
  const later = earlier && isLater(earlier.release, RELEASE) && existsSync(script) ? earlier : undefined;
  if (!later) {
    for (const [path, content] of source.read()) replaceFile(join(folder, path), content);
  }

  let node = process.execPath;
  if (source.isInstaller) {
    if (!later || !existsSync(runtime)) replaceFile(runtime, readFileSync(process.execPath), 0o700);
    // A later host may need a later Node than this installer holds, so its own stays the first choice.
    node = later?.node ?? runtime;
  }
  replaceFile(launcher, Buffer.from(launcherText(system, node)), 0o700);
  return { release: later?.release ?? RELEASE, node };
}
