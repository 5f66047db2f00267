const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
  return remainder;
});

const encoder = new TextEncoder();

function addBytes(crc: number, bytes: Uint8Array): number {
  for (let index = 0; index < bytes.length; index++) crc = CRC_TABLE[(crc ^ bytes[index]!) & 0xff]! ^ (crc >>> 8);
  return crc;
}

/** A key's bytes cannot be read, so it is known by its tag for the empty message. */
function tagOf(key: CryptoKey): Promise<ArrayBuffer> {
  return crypto.subtle.encrypt({ name: "AES-GCM", iv: new Uint8Array(12) }, key, new Uint8Array());
}

/**
 * The CRC-32 of a value's JSON, and then of the bytes and keys in it. It finds accidents without the vault's key, so
 * that a locked vault is repaired too. Tampering is for the cipher to find.
 */
export async function checksum(value: unknown): Promise<number> {
  const binaries: (Uint8Array | CryptoKey)[] = [];
  const json = JSON.stringify(value, (_, inner: unknown) => {
    // By name, because under a test runner the classes can be another realm's.
    const type = Object.prototype.toString.call(inner);
    if (type === "[object ArrayBuffer]") return binaries.push(new Uint8Array(inner as ArrayBuffer));
    if (type === "[object Uint8Array]" || type === "[object CryptoKey]") return binaries.push(inner as CryptoKey);
    return inner;
  });
  let crc = addBytes(-1, encoder.encode(json));
  for (const binary of binaries) {
    crc = addBytes(crc, "algorithm" in binary ? new Uint8Array(await tagOf(binary)) : binary);
  }
  return ~crc >>> 0;
}
