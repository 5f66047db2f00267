import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { advisedError } from "../../protocol/advice.js";
import { damagedStore } from "../errors.js";
import { derive } from "./cipher.js";

// Magic (8 bytes), version (4), salt (32), key check (32), and a checksum of those (8). The key check tells a wrong key
// from damaged data, and the checksum tells a damaged header from a wrong key or a later version.

const MAGIC = Buffer.from("WXLOGINS");
const VERSION = 1;
const SALT_AT = 12;
const CHECK_AT = 44;
const CHECKSUM_AT = 76;
export const HEADER_BYTES = 84;

function checksum(bytes: Buffer): Buffer {
  const digest = createHash("sha256").update(bytes.subarray(0, CHECKSUM_AT)).digest();
  return digest.subarray(0, HEADER_BYTES - CHECKSUM_AT);
}

/** The part of a sealed file that can be read without its key. It never changes. */
export class Header {
  readonly bytes: Buffer;
  readonly #salt: Buffer;

  private constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.#salt = bytes.subarray(SALT_AT, CHECK_AT);
  }

  static create(key: Buffer): Header {
    const bytes = Buffer.alloc(HEADER_BYTES);
    const salt = randomBytes(CHECK_AT - SALT_AT);
    MAGIC.copy(bytes);
    bytes.writeUInt32BE(VERSION, MAGIC.length);
    salt.copy(bytes, SALT_AT);
    derive(key, "key check", salt).copy(bytes, CHECK_AT);
    checksum(bytes).copy(bytes, CHECKSUM_AT);
    return new Header(bytes);
  }

  static parse(bytes: Buffer, vault: string): Header {
    if (!bytes.subarray(0, MAGIC.length).equals(MAGIC) || !checksum(bytes).equals(bytes.subarray(CHECKSUM_AT))) {
      throw damagedStore(vault, "its header is wrong");
    }
    if (bytes.readUInt32BE(MAGIC.length) === VERSION) return new Header(bytes);
    throw advisedError(
      "hostFailed",
      `The sealed file of vault ${vault} is from a later release. Update the host from a later release of the package`,
      "install",
    );
  }

  fits(key: Buffer): boolean {
    return timingSafeEqual(derive(key, "key check", this.#salt), this.bytes.subarray(CHECK_AT, CHECKSUM_AT));
  }

  fileKey(key: Buffer): Buffer {
    return derive(key, "file key", this.#salt);
  }
}
