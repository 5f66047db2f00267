import { readFileSync, statSync } from "node:fs";
import { LoginsError } from "../logins/errors.js";
import { fileError } from "../transfer/file-error.js";
import { refuseOversize } from "../transfer/refusals.js";

/** Undefined if the file is not there. Reading takes no lock, so it cannot disturb a running Firefox. */
export function readProfileFile(path: string): Buffer | undefined {
  try {
    refuseOversize(statSync(path).size, path);
    return readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError("read", path, error);
  }
}

export function damagedFile(path: string): LoginsError {
  return new LoginsError(
    "corrupt",
    `${path} is damaged, or in a format that is not known. Export CSV from Firefox instead, or use a backup of the profile.`,
  );
}
