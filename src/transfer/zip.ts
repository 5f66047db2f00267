import { Inflate } from "fflate";
import { LoginsError } from "../logins/errors.js";
import {
  beginsWith,
  damaged,
  encrypted,
  MAX_ENTRIES,
  refuseOversize,
  tooManyEntries,
  unsupported,
} from "./refusals.js";
import type { ByteSource } from "./types.js";

// fflate's own unzip checks neither sizes nor checksums, so a damaged archive could alter a password unnoticed.

export interface ZipEntry {
  name: string;
  /** When unpacked. `unpack` gives exactly this many bytes, or throws. */
  size: number;
  unpack(): Uint8Array;
}

// The records of PKWARE's APPNOTE.TXT, section 4.3: each one's fixed length, and the offsets of the fields we read.
const END = { signature: 0x06054b50, length: 22, entryCount: 10, directorySize: 12, directoryStart: 16 };
const ZIP64_LOCATOR = { signature: 0x07064b50, length: 20, endStart: 8 };
const ZIP64_END = { length: 56, entryCount: 32, directorySize: 40, directoryStart: 48 };
const LOCAL_HEADER = { length: 30, nameLength: 26, extraLength: 28 };
const EXTRA_FIELD = { length: 4, id: 0, dataLength: 2 };
const DIRECTORY_ENTRY = {
  signature: 0x02014b50,
  length: 46,
  flags: 8,
  method: 10,
  checksum: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  headerStart: 42,
};

const MAX_COMMENT_LENGTH = 0xffff;
/** In place of a number that is in the zip64 extra field. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_FIELD_ID = 1;
const ENCRYPTED_FLAG = 1;
const STORED = 0;
const DEFLATED = 8;
/** Deflate packs at most about 1,000 to 1, so a step of this size cannot overshoot by much. */
const INFLATE_STEP = 4096;

/** Little-endian numbers in some bytes. Reading past their end throws. */
class Block {
  readonly #view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  from(start: number, length?: number): Block {
    return new Block(this.bytes.subarray(start, length === undefined ? undefined : start + length));
  }

  uint16(at: number): number {
    return this.#view.getUint16(at, true);
  }

  uint32(at: number): number {
    return this.#view.getUint32(at, true);
  }

  uint64(at: number): number {
    return Number(this.#view.getBigUint64(at, true));
  }
}

function damagedZip(): LoginsError {
  return damaged("The zip archive cannot be unpacked.");
}

/** Any read out of bounds, and any error of the inflater, means damage. */
function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof LoginsError ? error : damagedZip();
  }
}

function readBlock(source: ByteSource, start: number, length: number): Block {
  if (start + length > source.size) throw damagedZip();
  refuseOversize(length, "A part of the archive");
  return new Block(source.read(start, start + length));
}

const CRC_POLYNOMIAL = 0xedb88320;

function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ CRC_POLYNOMIAL : crc >>> 1;
  return crc;
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => crcOfByte(byte));
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    bytes.set(chunk, filled); // Throws once the data outgrows its stated size.
    filled += chunk.length;
  });
  for (let start = 0; start < packed.length && filled < size; start += INFLATE_STEP) {
    const end = start + INFLATE_STEP;
    const isLast = end >= packed.length;
    stream.push(packed.subarray(start, end), isLast);
  }
  return bytes;
}

/** The directory lists the files. The record at the archive's end says where it is. */
function readDirectory(source: ByteSource): { directory: Block; entryCount: number } {
  const tailLength = Math.min(source.size, ZIP64_LOCATOR.length + END.length + MAX_COMMENT_LENGTH);
  const tail = readBlock(source, source.size - tailLength, tailLength);
  let endStart = tailLength - END.length;
  while (tail.uint32(endStart) !== END.signature) endStart--;

  const locatorStart = endStart - ZIP64_LOCATOR.length;
  if (locatorStart >= 0 && tail.uint32(locatorStart) === ZIP64_LOCATOR.signature) {
    const end = readBlock(source, tail.uint64(locatorStart + ZIP64_LOCATOR.endStart), ZIP64_END.length);
    const directory = readBlock(source, end.uint64(ZIP64_END.directoryStart), end.uint64(ZIP64_END.directorySize));
    return { directory, entryCount: end.uint64(ZIP64_END.entryCount) };
  }
  const end = tail.from(endStart);
  const directory = readBlock(source, end.uint32(END.directoryStart), end.uint32(END.directorySize));
  return { directory, entryCount: end.uint16(END.entryCount) };
}

function zip64Field(extras: Block): Block {
  let start = 0;
  while (extras.uint16(start + EXTRA_FIELD.id) !== ZIP64_FIELD_ID) {
    start += EXTRA_FIELD.length + extras.uint16(start + EXTRA_FIELD.dataLength);
  }
  return extras.from(start + EXTRA_FIELD.length);
}

/** The zip64 field has those of these numbers that are too large for the entry, in this order. */
function readExtent(entry: Block, extras: Block): { size: number; packedSize: number; headerStart: number } {
  let nextInZip64 = 0;
  function readNumber(at: number): number {
    const number = entry.uint32(at);
    if (number !== SEE_ZIP64) return number;
    const wide = zip64Field(extras).uint64(nextInZip64);
    nextInZip64 += 8;
    return wide;
  }
  const size = readNumber(DIRECTORY_ENTRY.size);
  const packedSize = readNumber(DIRECTORY_ENTRY.packedSize);
  const headerStart = readNumber(DIRECTORY_ENTRY.headerStart);
  return { size, packedSize, headerStart };
}

function unpack(source: ByteSource, entry: Block, extent: ReturnType<typeof readExtent>): Uint8Array {
  if (entry.uint16(DIRECTORY_ENTRY.flags) & ENCRYPTED_FLAG) throw encrypted("zip archive");
  const method = entry.uint16(DIRECTORY_ENTRY.method);
  if (method !== STORED && method !== DEFLATED) {
    throw unsupported("This zip archive is packed in an unusual way. Unpack it, and import the file inside.");
  }
  const header = readBlock(source, extent.headerStart, LOCAL_HEADER.length);
  const headerLength =
    LOCAL_HEADER.length + header.uint16(LOCAL_HEADER.nameLength) + header.uint16(LOCAL_HEADER.extraLength);
  const packed = readBlock(source, extent.headerStart + headerLength, extent.packedSize).bytes;
  const content = method === STORED ? packed : inflate(packed, extent.size);
  if (content.length !== extent.size || crc32(content) !== entry.uint32(DIRECTORY_ENTRY.checksum)) throw damagedZip();
  return content;
}

function listEntries(source: ByteSource): ZipEntry[] {
  const { directory, entryCount } = readDirectory(source);
  if (entryCount > MAX_ENTRIES) throw tooManyEntries();
  const decoder = new TextDecoder();
  const entries: ZipEntry[] = [];
  let start = 0;
  while (entries.length < entryCount) {
    const entry = directory.from(start);
    if (entry.uint32(0) !== DIRECTORY_ENTRY.signature) throw damagedZip();
    const nameLength = entry.uint16(DIRECTORY_ENTRY.nameLength);
    const extraLength = entry.uint16(DIRECTORY_ENTRY.extraLength);
    const extent = readExtent(entry, entry.from(DIRECTORY_ENTRY.length + nameLength, extraLength));
    entries.push({
      name: decoder.decode(entry.from(DIRECTORY_ENTRY.length, nameLength).bytes),
      size: extent.size,
      unpack: () => orDamaged(() => unpack(source, entry, extent)),
    });
    start += DIRECTORY_ENTRY.length + nameLength + extraLength + entry.uint16(DIRECTORY_ENTRY.commentLength);
  }
  return entries;
}

/** Whether a file that begins with these bytes is a zip archive, which may be empty. */
export function isZip(head: Uint8Array): boolean {
  return beginsWith(head, "PK\x03\x04") || beginsWith(head, "PK\x05\x06");
}

/** Lists an archive's files, and reads none of them. */
export function listZip(source: ByteSource): ZipEntry[] {
  return orDamaged(() => listEntries(source));
}
