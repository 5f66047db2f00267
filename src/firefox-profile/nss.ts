import { isUtf8 } from "node:buffer";
import { createDecipheriv, createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { Der } from "./der.js";

// How NSS, Firefox's cryptography library, wraps keys and encrypts fields. Each blob names its own algorithm.

const PBES2 = "1.2.840.113549.1.5.13";
const SHA1_3DES = "1.2.840.113549.1.12.5.1.3";
const CIPHERS: Record<string, string> = {
  "1.2.840.113549.3.7": "des-ede3-cbc",
  "2.16.840.1.101.3.4.1.42": "aes-256-cbc",
};
const AES_KEY_BYTES = 32;
export const TRIPLE_DES_KEY_BYTES = 24;
/** Firefox uses 10,000. The bound keeps a damaged count from looking like a hang. */
const MAX_ITERATIONS = 2_000_000;

export interface SecretKey {
  id: Buffer;
  value: Buffer;
}

/** Undefined for a wrong key, which shows as bad padding. */
function decipher(cipher: string, key: Buffer, iv: Buffer, ciphertext: Buffer): Buffer | undefined {
  const stream = createDecipheriv(cipher, key, iv);
  try {
    return Buffer.concat([stream.update(ciphertext), stream.final()]);
  } catch {
    return undefined;
  }
}

function hash(algorithm: string, first: Buffer, second: Buffer = Buffer.alloc(0)): Buffer {
  return createHash(algorithm).update(first).update(second).digest();
}

/** What the primary password may hash to. NSS 3.118 brought SHA-384, and with it a salt of that size. */
export function passwordHashes(globalSalt: Buffer, password: string): Buffer[] {
  const algorithms = globalSalt.length === 48 ? ["sha384", "sha1"] : ["sha1"];
  return algorithms.map((algorithm) => hash(algorithm, globalSalt, Buffer.from(password)));
}

/** NSS's own derivation, which is not that of PKCS #12. */
export function unwrapWith3des(
  passwordHash: Buffer,
  salt: Buffer,
  iterations: number,
  ciphertext: Buffer,
): Buffer | undefined {
  let secret = hash("sha1", passwordHash, salt);
  for (let round = 1; round < iterations; round++) secret = hash("sha1", secret);
  const mac = (...parts: Buffer[]): Buffer => createHmac("sha1", secret).update(Buffer.concat(parts)).digest();
  const padded = Buffer.concat([salt], Math.max(salt.length, 20));
  const derived = Buffer.concat([mac(padded, salt), mac(mac(padded), salt)]);
  return decipher("des-ede3-cbc", derived.subarray(0, 24), derived.subarray(-8), ciphertext);
}

function iterationsOf(count: Der): number {
  if (count.integer > MAX_ITERATIONS) throw new RangeError("Too many iterations");
  return count.integer;
}

/** Opens a blob of the key database. Undefined for a wrong password; it throws if the blob is malformed. */
export function unwrap(passwordHash: Buffer, blob: Buffer): Buffer | undefined {
  const root = Der.parse(blob);
  const algorithm = root.at(0, 0).oid;
  const parameters = root.at(0, 1);
  const ciphertext = root.at(1).bytes;
  if (algorithm === SHA1_3DES) {
    return unwrapWith3des(passwordHash, parameters.at(0).bytes, iterationsOf(parameters.at(1)), ciphertext);
  }
  if (algorithm !== PBES2) throw new RangeError("Unknown algorithm");
  const salt = parameters.at(0, 1, 0).bytes;
  const iterations = iterationsOf(parameters.at(0, 1, 1));
  const key = pbkdf2Sync(passwordHash, salt, iterations, AES_KEY_BYTES, "sha256");
  const stored = parameters.at(1, 1).bytes;
  // NSS stores 14 bytes, and uses their DER encoding as the IV.
  const iv = stored.length === 14 ? Buffer.concat([Buffer.of(0x04, 14), stored]) : stored;
  return decipher(CIPHERS[parameters.at(1, 0).oid]!, key, iv, ciphertext);
}

/** Decrypts a username or password of logins.json or signons.sqlite, or throws. */
export function decryptField(base64: string, keys: SecretKey[]): string {
  const root = Der.parse(Buffer.from(base64, "base64"));
  const id = root.at(0).bytes;
  const cipher = CIPHERS[root.at(1, 0).oid]!;
  const iv = root.at(1, 1).bytes;
  const ciphertext = root.at(2).bytes;
  // A 3DES and an AES key may share one id. As NSS does, try the named key first and then any of its kind.
  const keyBytes = cipher === "aes-256-cbc" ? AES_KEY_BYTES : TRIPLE_DES_KEY_BYTES;
  const ofKind = keys.filter(({ value }) => value.length === keyBytes);
  const named = ofKind.filter((key) => key.id.equals(id));
  for (const { value } of new Set([...named, ...ofKind])) {
    const plain = decipher(cipher, value, iv, ciphertext);
    // There is no MAC, and a wrong key gives valid padding once in 256 times.
    if (plain && isUtf8(plain)) return plain.toString();
  }
  throw new RangeError("No key fits");
}

/** Decrypts the `secFields` of logins.db, a compact JWE, or throws. */
export function decryptSecureFields(jwe: string, keys: SecretKey[]): { u?: unknown; p?: unknown } {
  const [header = "", , ...parts] = jwe.split(".");
  const [iv, ciphertext, tag] = parts.map((part) => Buffer.from(part, "base64url"));
  for (const { value } of keys.filter(({ value }) => value.length === AES_KEY_BYTES)) {
    const stream = createDecipheriv("aes-256-gcm", value, iv!, { authTagLength: 16 });
    stream.setAAD(Buffer.from(header)).setAuthTag(tag!);
    try {
      return JSON.parse(Buffer.concat([stream.update(ciphertext!), stream.final()]).toString());
    } catch {
      continue;
    }
  }
  throw new RangeError("No key fits");
}
