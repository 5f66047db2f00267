import { LoginsError } from "../logins/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** Says in words what the file system refused. Other errors pass through. */
export function fileError(action: string, path: string, error: unknown): unknown {
  const code = (error as { code?: string } | undefined)?.code;
  if (error instanceof LoginsError || !code) return error;
  return new LoginsError("storage", `Cannot ${action} ${path}: ${CAUSES[code] ?? code}.`);
}
