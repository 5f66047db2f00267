import { readFileSync, statSync } from "node:fs";
import { unlessAbsent } from "../../../host/files.js";
import { LoginsError } from "../../../logins/errors.js";
import { refuseOversize } from "../../../transfer/refusals.js";
import { fileError } from "../source-file.js";

/** Undefined if the file is not there. Reading takes no lock, so it cannot disturb a running Firefox. */
export function readProfileFile(path: string): Buffer | undefined {
  try {
    return unlessAbsent(() => {
      refuseOversize(statSync(path).size, path);
      return readFileSync(path);
    });
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function damagedFile(path: string): LoginsError {
  return new LoginsError(
    "corrupt",
    `${path} is damaged, or in a format that is not known. Export CSV from Firefox instead, or use a backup of the profile.`,
  );
}
