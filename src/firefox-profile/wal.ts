import { refuseOversize } from "../transfer/refusals.js";

// The write-ahead log, as https://www.sqlite.org/fileformat.html#the_write_ahead_log describes it.
const MAGIC = 0x377f0682;
const HEADER = 32;
const FRAME_HEADER = 24;

/** The database as it stands once the log's committed transactions are applied. The arguments are not changed. */
export function applyWal(database: Buffer, wal: Buffer): Buffer {
  if (wal.length < HEADER || (wal.readUInt32BE(0) & ~1) !== MAGIC) return database;
  const pageSize = wal.readUInt32BE(8);
  if (pageSize < 512 || pageSize > 65_536 || pageSize & (pageSize - 1)) return database;

  const word = (at: number): number => (wal[3]! & 1 ? wal.readUInt32BE(at) : wal.readUInt32LE(at));
  let [first, second] = [0, 0];
  const addToSum = (start: number, length: number): void => {
    for (let at = start; at < start + length; at += 8) {
      first = (first + word(at) + second) >>> 0;
      second = (second + word(at + 4) + first) >>> 0;
    }
  };
  const sumIsAt = (at: number): boolean => first === wal.readUInt32BE(at) && second === wal.readUInt32BE(at + 4);
  addToSum(0, 24);
  if (!sumIsAt(24)) return database;

  const frameSize = FRAME_HEADER + pageSize;
  let committed = { end: HEADER, pages: 0 };
  for (let at = HEADER; at + frameSize <= wal.length; at += frameSize) {
    addToSum(at, 8);
    addToSum(at + FRAME_HEADER, pageSize);
    // Frames with another salt are left over from before the last checkpoint.
    if (wal.compare(wal, 16, 24, at + 8, at + 16) || !sumIsAt(at + 16)) break;
    if (wal.readUInt32BE(at + 4)) committed = { end: at + frameSize, pages: wal.readUInt32BE(at + 4) };
  }
  if (!committed.pages) return database;

  refuseOversize(committed.pages * pageSize, "The database");
  const result = Buffer.alloc(committed.pages * pageSize);
  database.copy(result);
  for (let at = HEADER; at < committed.end; at += frameSize) {
    const page = wal.readUInt32BE(at);
    if (page >= 1 && page <= committed.pages)
      wal.copy(result, (page - 1) * pageSize, at + FRAME_HEADER, at + frameSize);
  }
  return result;
}
