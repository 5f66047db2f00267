import { randomUUID } from "node:crypto";
import { closeSync, fsyncSync, mkdirSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const BUSY_CODES = ["EPERM", "EACCES", "EBUSY"];
const RENAME_ATTEMPTS = 40;
const RENAME_PAUSE = 25;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Undefined if the file is not there. Any other failure is thrown: unreadable is not absent. */
export function unlessAbsent<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/** Makes a rename or a new name in this folder durable. Windows cannot open a folder. */
export function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const fd = openSync(folder, "r");
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** Makes a folder and its parents, for the user alone. */
export function makeFolder(folder: string): void {
  const outermost = mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (!outermost) return;
  for (let made = folder; made.length >= outermost.length; made = dirname(made)) {
    syncFolder(dirname(made));
  }
}

/** Windows refuses a rename while another process, such as a reader or a virus scanner, has either file open. */
export function renameWhenFree(from: string, to: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const isBusy = process.platform === "win32" && BUSY_CODES.includes(errorCode(error) ?? "");
      if (!isBusy || attempt === RENAME_ATTEMPTS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RENAME_PAUSE);
    }
  }
}

/** Replaces a file whole or not at all, durably. `content` is the data, or writes it to the descriptor. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | ((fd: number) => void),
  mode = 0o600,
): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    const fd = openSync(temporary, "wx", mode);
    try {
      if (typeof content === "function") content(fd);
      else writeFileSync(fd, content);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameWhenFree(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  syncFolder(dirname(path));
}

/** Removes what killed writers left of the file `name`. The caller must be its only writer. */
export function removeTemporaries(folder: string, name: string): void {
  for (const entry of readdirSync(folder)) {
    if (entry.startsWith(`${name}.`) && entry.endsWith(".tmp")) rmSync(join(folder, entry), { force: true });
  }
}
