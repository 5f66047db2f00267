const MAGIC = 0x00061561;
const LITTLE_ENDIAN = 1234;
/** An offset below this is a marker: of an overflow page, or of a pair too large for one page. */
const FIRST_OFFSET = 4;

/**
 * Reads the pairs of a Berkeley DB 1.85 hash file, by their keys as Latin-1. It goes through every page, and so needs
 * neither the hash function nor the chains of overflow pages. Pairs larger than a page, which no key of ours is, are missed.
 */
export function readHashFile(file: Buffer): Map<string, Buffer> {
  const pageSize = file.readUInt32BE(12);
  if (file.readUInt32BE(0) !== MAGIC || pageSize < 256 || pageSize > 65_536) throw new RangeError("Not a hash file");
  const isLittleEndian = file.readUInt32BE(8) === LITTLE_ENDIAN;
  const pairs = new Map<string, Buffer>();
  for (let start = file.readUInt32BE(60) * pageSize; start + pageSize <= file.length; start += pageSize) {
    const page = file.subarray(start, start + pageSize);
    const slot = (index: number): number =>
      isLittleEndian ? page.readUInt16LE(index * 2) : page.readUInt16BE(index * 2);
    const slots = slot(0);
    // Items are stacked from the end of the page. A page that holds something else soon breaks that order.
    for (let index = 1, end = pageSize; index < slots && slots * 2 < pageSize; index += 2) {
      const [key, value] = [slot(index), slot(index + 1)];
      if (value < FIRST_OFFSET || value > key || key >= end) break;
      const name = page.toString("latin1", key, end);
      // Bucket pages come first; a later page with the same key has been freed.
      if (!pairs.has(name)) pairs.set(name, page.subarray(value, key));
      end = value;
    }
  }
  return pairs;
}
