const MAGIC = 0x00061561;
const LITTLE_ENDIAN = 1234;
/** An offset below this is a marker: of an overflow page, or of a pair too large for one page. */
const FIRST_OFFSET = 4;

/** Offsets in the file's header, whose own numbers are big-endian. */
const HEADER = { magic: 0, byteOrder: 8, pageSize: 12, headerPages: 60 };

/** A page starts with 16-bit numbers: how many follow, and then the offsets of each pair's key and value. */
function* readPairs(page: Buffer, { isLittleEndian }: { isLittleEndian: boolean }): Generator<[string, Buffer]> {
  const numberAt = (index: number): number =>
    isLittleEndian ? page.readUInt16LE(index * 2) : page.readUInt16BE(index * 2);
  const count = numberAt(0);
  if (count * 2 >= page.length) return;
  // Pairs are stacked from the end of the page. A page that holds something else soon breaks that order.
  let end = page.length;
  for (let index = 1; index < count; index += 2) {
    const keyAt = numberAt(index);
    const valueAt = numberAt(index + 1);
    if (valueAt < FIRST_OFFSET || valueAt > keyAt || keyAt >= end) return;
    yield [page.toString("latin1", keyAt, end), page.subarray(valueAt, keyAt)];
    end = valueAt;
  }
}

/**
 * Reads the pairs of a Berkeley DB 1.85 hash file, by their keys as Latin-1. It goes through every page, and so needs
 * neither the hash function nor the chains of overflow pages. Pairs larger than a page, which no key of ours is, are missed.
 */
export function readHashFile(file: Buffer): Map<string, Buffer> {
  const pageSize = file.readUInt32BE(HEADER.pageSize);
  const isHashFile = file.readUInt32BE(HEADER.magic) === MAGIC && pageSize >= 256 && pageSize <= 65_536;
  if (!isHashFile) throw new RangeError("Not a hash file");
  const isLittleEndian = file.readUInt32BE(HEADER.byteOrder) === LITTLE_ENDIAN;
  const firstPageAt = file.readUInt32BE(HEADER.headerPages) * pageSize;
  const pairs = new Map<string, Buffer>();
  for (let start = firstPageAt; start + pageSize <= file.length; start += pageSize) {
    const page = file.subarray(start, start + pageSize);
    for (const [key, value] of readPairs(page, { isLittleEndian })) {
      // Bucket pages come first; a later page with the same key has been freed.
      if (!pairs.has(key)) pairs.set(key, value);
    }
  }
  return pairs;
}
