import { closeSync, createReadStream, existsSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
import { LoginsError } from "../../logins/errors.js";
import { fileError } from "../../transfer/file-error.js";
import { readLogins, type ByteSource, type ReadOptions, type ReadResult } from "../../transfer/index.js";
import { refuseOversize } from "../../transfer/refusals.js";

const STDIN = 0;
const PIF_DATA = "data.1pif";

function inParts(fd: number, size: number, path: string): ByteSource {
  function read(start: number, end: number): Uint8Array {
    const bytes = Buffer.alloc(end - start);
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(fd, bytes, filled, bytes.length - filled, start + filled);
      if (!count) throw new LoginsError("storage", `${path} changed while it was read. Try again.`);
      filled += count;
    }
    return bytes;
  }
  return { size, read };
}

/** A pipe has no size to check first, and cannot be read in parts. */
async function readPipe(pipe: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of pipe) {
    size += chunk.length;
    refuseOversize(size, "What was piped in");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads the export in a file, or in stdin for `-`. */
export async function readExportFile(path: string, options: ReadOptions): Promise<ReadResult> {
  let fd = STDIN;
  try {
    if (path !== "-") fd = openSync(path, "r");
    const stats = fstatSync(fd);
    if (stats.isFile()) return readLogins(inParts(fd, stats.size, path), options);
    const pipe = path === "-" ? process.stdin : createReadStream(path, { fd, autoClose: false });
    return readLogins(await readPipe(pipe), options);
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (fd !== STDIN) closeSync(fd);
  }
}

/** 1Password's `.1pif` export is a folder. */
export function isPifFolder(path: string): boolean {
  return existsSync(join(path, PIF_DATA));
}

export async function readPifFolder(folder: string, options: ReadOptions): Promise<ReadResult> {
  const read = await readExportFile(join(folder, PIF_DATA), options);
  const others = readdirSync(folder).filter((name) => name !== PIF_DATA && !name.startsWith("."));
  if (others.length) read.warnings.push(`Only ${PIF_DATA} is read from the folder, not ${others.join(", ")}.`);
  return read;
}
