import { createReadStream, statSync } from "node:fs";
import { errorCode } from "../../host/files.js";
import { LoginsError } from "../../logins/errors.js";
import { refuseOversize } from "../../transfer/refusals.js";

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
  const code = errorCode(error);
  if (error instanceof LoginsError || !code) return error;
  return new LoginsError("storage", `Cannot ${action} ${path}: ${CAUSES[code] ?? code}.`);
}

/** Reads a file, or stdin for `-`. A pipe has no size to check first, so the limit is also checked on the way. */
export async function readSourceFile(path: string): Promise<Buffer> {
  try {
    if (path !== "-") refuseOversize(statSync(path).size, path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 })) {
      refuseOversize((size += (chunk as Buffer).length), path);
      chunks.push(chunk as Buffer);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileError("read", path, error);
  }
}
