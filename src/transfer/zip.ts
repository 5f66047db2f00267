import { Inflate } from "fflate";
import { LoginsError } from "../logins/errors.js";
import { damaged, encrypted, unsupported } from "./refusals.js";

// fflate's own unzip checks neither sizes nor checksums, so a damaged archive could alter a password unnoticed.

export interface ZipEntry {
  name: string;
  /** When unpacked. `unpack` gives exactly this many bytes, or throws. */
  size: number;
  unpack(): Uint8Array;
}

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Deflate packs at most about 1,000 to 1, so a step of this size cannot overshoot by much. */
const STEP = 4096;

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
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
  for (let at = 0; at < packed.length && filled < size; at += STEP) {
    stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  }
  return bytes;
}

/** Any read out of bounds, and any error of the inflater, means damage. */
function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof LoginsError ? error : damaged("The zip archive cannot be unpacked.");
  }
}

/** Lists an archive's files, and unpacks none. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => u32(at) + u32(at + 4) * 2 ** 32;
  const names = new TextDecoder();

  function readEntry(at: number): ZipEntry {
    const nameEnd = at + 46 + u16(at + 28);
    let extra = nameEnd;
    const widen = (value: number): number => {
      if (value !== IN_ZIP64_FIELD) return value;
      if (extra === nameEnd) {
        while (u16(extra) !== 1) extra += 4 + u16(extra + 2);
        if (extra >= nameEnd + u16(at + 30)) throw new RangeError();
        extra += 4;
      }
      return u64((extra += 8) - 8);
    };
    const [size, packedSize, header] = [widen(u32(at + 24)), widen(u32(at + 20)), widen(u32(at + 42))];

    function unpack(): Uint8Array {
      const method = u16(at + 10);
      if (u16(at + 8) & 1) throw encrypted("zip archive");
      if (method !== STORED && method !== DEFLATED) {
        throw unsupported("This zip archive is packed in an unusual way. Unpack it, and import the file inside.");
      }
      const start = header + 30 + u16(header + 26) + u16(header + 28);
      const packed = bytes.subarray(start, start + packedSize);
      const content = method === STORED ? packed : inflate(packed, size);
      if (content.length !== size || crc32(content) !== u32(at + 16)) throw new RangeError();
      return content;
    }
    return { name: names.decode(bytes.subarray(at + 46, nameEnd)), size, unpack: () => orDamaged(unpack) };
  }

  return orDamaged(() => {
    let end = bytes.length - 22;
    while (u32(end) !== END_OF_DIRECTORY) end--;
    let at = u32(end + 16) === IN_ZIP64_FIELD ? u64(u64(end - 12) + 48) : u32(end + 16);
    const entries: ZipEntry[] = [];
    while (entries.length < u16(end + 10)) {
      if (u32(at) !== DIRECTORY_ENTRY) {
        if (u16(end + 10) === 0xffff) break; // The true count is in the zip64 record.
        throw new RangeError();
      }
      entries.push(readEntry(at));
      at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32);
    }
    return entries;
  });
}
