// Windows cannot replace or delete a program or library that a running host has loaded, but it can rename one.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, rmdirSync, statSync, unlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, makeFolder, writeAtomically } from "../host/files.js";

const REPLACED = ".replaced";

function isBusy(error: unknown): boolean {
  return process.platform === "win32" && ["EBUSY", "EPERM", "EACCES", "ENOTEMPTY"].includes(errorCode(error) ?? "");
}

function holds(path: string, content: Buffer, mode: number): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.size !== content.length) return false;
  const hasMode = process.platform === "win32" || (found.mode & 0o777) === mode;
  return hasMode && readFileSync(path).equals(content);
}

function removeUnlessBusy(remove: () => void): void {
  try {
    remove();
  } catch (error) {
    if (!isBusy(error) && errorCode(error) !== "ENOENT") throw error;
  }
}

/** Makes a file hold this content, even while a host runs from it. */
export function replaceFile(path: string, content: Buffer, mode = 0o600): void {
  const folder = dirname(path);
  makeFolder(folder);
  for (const name of readdirSync(folder)) {
    if (name.endsWith(REPLACED)) removeUnlessBusy(() => unlinkSync(join(folder, name)));
  }
  if (holds(path, content, mode)) return;
  try {
    writeAtomically(path, content, mode);
  } catch (error) {
    if (!isBusy(error) || !existsSync(path)) throw error;
    const aside = `${path}.${randomUUID()}${REPLACED}`;
    renameSync(path, aside);
    try {
      writeAtomically(path, content, mode);
    } catch (secondError) {
      renameSync(aside, path);
      throw secondError;
    }
  }
}

/** Removes a folder, but for what a running host holds. */
export function removeFolder(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeFolder(path);
    else removeUnlessBusy(() => unlinkSync(path));
  }
  removeUnlessBusy(() => rmdirSync(folder));
}
