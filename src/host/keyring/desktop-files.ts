import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** One of the XDG base folders, such as `XDG_CONFIG_HOME` with its default `.config`. */
export function baseFolder(variable: string, fallback: string): string {
  const folder = process.env[variable];
  return folder?.startsWith("/") ? folder : join(homedir(), fallback);
}

/** A value in another program's INI file, as it is written there. Undefined if it is not set or cannot be read. */
export function readSetting(file: string, section: string, name: string): string | undefined {
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
  let isInSection = false;
  for (const line of text.split("\n")) {
    if (line.startsWith("[")) isInSection = line.startsWith(`[${section}]`);
    // KDE puts flags such as [$i] after a name.
    const [, key, value] = /^([^=[]+)(?:\[\$\w+\])?=(.*)/.exec(line) ?? [];
    if (isInSection && key?.trim() === name) return value!.trim();
  }
}

/** In epoch milliseconds. Undefined if the file cannot be seen. */
export function modifiedAt(file: string): number | undefined {
  try {
    return statSync(file).mtimeMs;
  } catch {
    return undefined;
  }
}
