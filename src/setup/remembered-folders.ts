// The list of the user's data folders. It outlasts the manifests, and no variable moves it.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { replaceFile } from "./busy-files.js";
import type { System } from "./system.js";

// Loose, so that keys from a later release survive a rewrite.
const entry = z.looseObject({
  folder: z.string(),
  /** What it held when it was last seen, for while its disk is away. */
  vaults: z.array(z.string()),
  /** False for one that was named outright and served only `--user-data-dir`, as a test's does. */
  isEveryday: z.boolean(),
});

export type RememberedFolder = z.infer<typeof entry>;

export const rememberedFile = ({ home }: System): string => join(home, ".local/state/webext-logins/data-folders.json");

/** The last used comes first. */
export function readRemembered(system: System): RememberedFolder[] {
  try {
    return z.array(entry).parse(JSON.parse(readFileSync(rememberedFile(system), "utf8")));
  } catch {
    return [];
  }
}

export function writeRemembered(system: System, folders: RememberedFolder[]): void {
  const file = rememberedFile(system);
  try {
    if (folders.length === 0) rmSync(file, { force: true });
    else replaceFile(file, Buffer.from(`${JSON.stringify(folders, null, 2)}\n`));
  } catch {
    // The home folder may be read-only. The manifests, and the variable that chose the folder, still lead to the data.
  }
}
