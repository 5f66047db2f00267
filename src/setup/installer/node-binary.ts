// Reads what a Node binary is for. It may be another system's, so it is never run to find out.
import { readFileSync } from "node:fs";
import { errorCode } from "../../host/files.js";
import type { Target } from "../package-host.js";
import { isLater, OLDEST_NODE } from "../release.js";

/** Node looks for an application inside itself once the digit after this text is 1. */
export const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

const ELF = { magic: 0x464c457f, machineAt: 18, machines: { 0x3e: "x64", 0xb7: "arm64" } };
const MACH_O = { magic: 0xfeedfacf, machineAt: 4, machines: { 0x01000007: "x64", 0x0100000c: "arm64" } };
const PE = {
  magic: 0x5a4d,
  /** Where the file gives its header's offset. The other offsets count from the header. */
  headerOffsetAt: 0x3c,
  machineAt: 4,
  /** The signature's offset and size, in the header of a 64-bit program. */
  signatureStartAt: 168,
  signatureSizeAt: 172,
  machines: { 0x8664: "x64", 0xaa64: "arm64" },
};

const FETCH_NODE = "Pass --node with the binary from a release at nodejs.org.";

export interface NodeBinary extends Target {
  version: string;
  bytes: Buffer;
}

function readTarget(bytes: Buffer): Target | undefined {
  const target = (platform: string, machines: Record<number, string>, machine: number): Target | undefined => {
    const arch = machines[machine];
    return arch ? { platform, arch } : undefined;
  };
  const magic = bytes.readUInt32LE(0);
  if (magic === ELF.magic) return target("linux", ELF.machines, bytes.readUInt16LE(ELF.machineAt));
  if (magic === MACH_O.magic) return target("darwin", MACH_O.machines, bytes.readUInt32LE(MACH_O.machineAt));
  if (bytes.readUInt16LE(0) !== PE.magic) return undefined;
  const header = bytes.readUInt32LE(PE.headerOffsetAt);
  return target("win32", PE.machines, bytes.readUInt16LE(header + PE.machineAt));
}

/** From the name that Node gives a debugger. */
function readVersion(bytes: Buffer): string | undefined {
  const name = "node.js/v";
  for (let at = bytes.indexOf(name); at !== -1; at = bytes.indexOf(name, at + 1)) {
    const version = /^node\.js\/v(\d+\.\d+\.\d+)/.exec(bytes.toString("latin1", at, at + 32))?.[1];
    if (version) return version;
  }
  return undefined;
}

/** Throws, with the cause, unless an installer can be built on this file. */
export function readNodeBinary(file: string): NodeBinary {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new Error(`Could not read ${file} (${errorCode(error)}).`, { cause: error });
  }
  if (bytes.includes(`${FUSE}:1`)) throw new Error(`${file} already holds an application. ${FETCH_NODE}`);
  const version = readVersion(bytes);
  if (!version || !bytes.includes(`${FUSE}:0`)) {
    throw new Error(`${file} is not a whole Node in one file, as Debian's and Homebrew's are not. ${FETCH_NODE}`);
  }
  const target = readTarget(bytes);
  if (!target) throw new Error(`${file} is not for Linux, macOS or Windows on either x64 or arm64. ${FETCH_NODE}`);
  if (isLater(OLDEST_NODE, version)) throw new Error(`${file} is Node ${version}. The host needs ${OLDEST_NODE}.`);
  return { ...target, version, bytes };
}

/** A Windows program without its signature, which any change breaks. Some tools refuse to sign over a broken one. */
export function withoutWindowsSignature(bytes: Buffer): Buffer {
  const header = bytes.readUInt32LE(PE.headerOffsetAt);
  const start = bytes.readUInt32LE(header + PE.signatureStartAt);
  const size = bytes.readUInt32LE(header + PE.signatureSizeAt);
  if (size === 0 || start + size !== bytes.length) return bytes;
  const unsigned = Buffer.from(bytes.subarray(0, start));
  unsigned.writeUInt32LE(0, header + PE.signatureStartAt);
  unsigned.writeUInt32LE(0, header + PE.signatureSizeAt);
  return unsigned;
}
