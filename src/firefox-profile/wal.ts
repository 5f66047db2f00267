import { refuseOversize } from "../transfer/refusals.js";

// The write-ahead log, as https://www.sqlite.org/fileformat.html#the_write_ahead_log describes it.
const MAGIC = 0x377f0682;
/** Added to the magic number if the checksums are of big-endian words. */
const BIG_ENDIAN = 1;
/** The offsets of each header's fields, and its size. */
const HEADER = { magic: 0, pageSize: 8, salt: 16, checksum: 24, size: 32 };
const FRAME = { page: 0, pagesAfterCommit: 4, salt: 8, checksum: 16, size: 24 };

/** The checksum that runs through a log. */
class Checksum {
  readonly #wal: Buffer;
  readonly #isBigEndian: boolean;
  #first = 0;
  #second = 0;

  constructor(wal: Buffer) {
    this.#wal = wal;
    this.#isBigEndian = wal.readUInt32BE(HEADER.magic) === MAGIC + BIG_ENDIAN;
  }

  #word(at: number): number {
    return this.#isBigEndian ? this.#wal.readUInt32BE(at) : this.#wal.readUInt32LE(at);
  }

  add(start: number, length: number): void {
    for (let at = start; at < start + length; at += 8) {
      this.#first = (this.#first + this.#word(at) + this.#second) >>> 0;
      this.#second = (this.#second + this.#word(at + 4) + this.#first) >>> 0;
    }
  }

  isStoredAt(at: number): boolean {
    return this.#first === this.#wal.readUInt32BE(at) && this.#second === this.#wal.readUInt32BE(at + 4);
  }
}

/** Undefined if this is no log. */
function readPageSize(wal: Buffer): number | undefined {
  if (wal.length < HEADER.size) return undefined;
  if (![MAGIC, MAGIC + BIG_ENDIAN].includes(wal.readUInt32BE(HEADER.magic))) return undefined;
  const pageSize = wal.readUInt32BE(HEADER.pageSize);
  const isPowerOfTwo = Number.isInteger(Math.log2(pageSize));
  return isPowerOfTwo && pageSize >= 512 && pageSize <= 65_536 ? pageSize : undefined;
}

/** Where the last whole transaction ends in the log, and how many pages the database has after it. */
function findLastCommit(wal: Buffer, pageSize: number): { end: number; pages: number } | undefined {
  const checksum = new Checksum(wal);
  checksum.add(0, HEADER.checksum);
  if (!checksum.isStoredAt(HEADER.checksum)) return undefined;

  const salt = wal.subarray(HEADER.salt, HEADER.checksum);
  const frameSize = FRAME.size + pageSize;
  let commit;
  for (let at = HEADER.size; at + frameSize <= wal.length; at += frameSize) {
    checksum.add(at, FRAME.salt);
    checksum.add(at + FRAME.size, pageSize);
    // Frames with another salt are left over from before the last checkpoint.
    const hasSalt = salt.equals(wal.subarray(at + FRAME.salt, at + FRAME.checksum));
    if (!hasSalt || !checksum.isStoredAt(at + FRAME.checksum)) break;
    const pages = wal.readUInt32BE(at + FRAME.pagesAfterCommit);
    if (pages > 0) commit = { end: at + frameSize, pages };
  }
  return commit;
}

/** The database as it stands once the log's committed transactions are applied. The arguments are not changed. */
export function applyWal(database: Buffer, wal: Buffer): Buffer {
  const pageSize = readPageSize(wal);
  if (!pageSize) return database;
  const commit = findLastCommit(wal, pageSize);
  if (!commit) return database;

  refuseOversize(commit.pages * pageSize, "The database");
  const result = Buffer.alloc(commit.pages * pageSize);
  database.copy(result);
  const frameSize = FRAME.size + pageSize;
  for (let at = HEADER.size; at < commit.end; at += frameSize) {
    const page = wal.readUInt32BE(at + FRAME.page);
    if (page < 1 || page > commit.pages) continue;
    wal.copy(result, (page - 1) * pageSize, at + FRAME.size, at + frameSize);
  }
  return result;
}
