import { existsSync } from "node:fs";
import { join } from "node:path";
import { LoginsError } from "../logins/errors.js";
import { readHashFile } from "./berkeley-db.js";
import { Der } from "./der.js";
import { damagedFile, readProfileFile } from "./files.js";
import { passwordHashes, TRIPLE_DES_KEY_BYTES, unwrap, unwrapWith3des, type SecretKey } from "./nss.js";
import { readTables } from "./sqlite.js";

/** What key3.db and key4.db have in common. */
interface KeyDatabase {
  globalSalt: Buffer;
  openCheck(passwordHash: Buffer): Buffer | undefined;
  /** Each opens one key. It may throw, or give no value, if that key is damaged or of another kind. */
  keys: ((passwordHash: Buffer) => Partial<SecretKey>)[];
}

/** Gives the profile's keys, or undefined if the primary password is wrong. */
export type Unlock = (password: string) => SecretKey[] | undefined;

const SECRET_KEY_CLASS = Buffer.of(0, 0, 0, 4);
const RECORD_HEADER_BYTES = 3;
const KEY_ID_BYTES = 16;

function blob(value: unknown): Buffer {
  return value instanceof Uint8Array ? Buffer.from(value) : Buffer.alloc(0);
}

/** Columns are named after PKCS #11 attributes: a0 is the class, a11 the value and a102 the id. */
async function readKey4(path: string): Promise<KeyDatabase> {
  const { metaData, nssPrivate } = await readTables(path, ["metaData", "nssPrivate"]);
  const check = metaData.find(({ id }) => id === "password");
  return {
    globalSalt: blob(check?.item1),
    openCheck: (hash) => unwrap(hash, blob(check?.item2)),
    keys: nssPrivate
      .filter(({ a0 }) => blob(a0).equals(SECRET_KEY_CLASS))
      .map((row) => (hash) => ({ id: blob(row.a102), value: unwrap(hash, blob(row.a11)) })),
  };
}

/** A record is a version, the lengths of a salt and a nickname, those two, and then its body. */
function splitRecord(record: Buffer): { salt: Buffer; body: Buffer } {
  const [, saltLength = 0, nicknameLength = 0] = record;
  const rest = record.subarray(RECORD_HEADER_BYTES);
  return { salt: rest.subarray(0, saltLength), body: rest.subarray(saltLength + nicknameLength) };
}

/** key3.db holds only private keys, so a 3DES key is dressed as the fourth integer of an RSA key. */
function keyFromPkcs8(pkcs8: Buffer): Buffer | undefined {
  const integer = Der.parse(Der.parse(pkcs8).at(2).bytes).at(3).bytes;
  // An integer gains or loses leading zeros.
  if (integer.length > TRIPLE_DES_KEY_BYTES + 1) return undefined;
  const padded = Buffer.concat([Buffer.alloc(TRIPLE_DES_KEY_BYTES), integer]);
  return padded.subarray(-TRIPLE_DES_KEY_BYTES);
}

function readKey3(file: Buffer): KeyDatabase {
  const records = readHashFile(file);
  const { salt, body } = splitRecord(records.get("password-check")!);
  // The body names its algorithm first, after a byte with the name's length.
  const check = body.subarray(1 + body.readUInt8(0));
  return {
    globalSalt: blob(records.get("global-salt")),
    openCheck: (hash) => unwrapWith3des(hash, salt, 1, check),
    keys: [...records]
      .filter(([name]) => name.length === KEY_ID_BYTES)
      .map(([name, record]) => (hash) => ({
        id: Buffer.from(name, "latin1"),
        value: keyFromPkcs8(unwrap(hash, splitRecord(record).body)!),
      })),
  };
}

function orDamaged<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch {
    throw damagedFile(path);
  }
}

function unlocker(path: string, { globalSalt, openCheck, keys }: KeyDatabase): Unlock {
  function isRight(hash: Buffer): boolean {
    const check = orDamaged(path, () => openCheck(hash));
    return check?.toString() === "password-check";
  }
  return (password) => {
    const hash = passwordHashes(globalSalt, password).find(isRight);
    if (!hash) return undefined;
    return keys.flatMap((open) => {
      try {
        const { id, value } = open(hash);
        return id && value ? { id, value } : [];
      } catch {
        return []; // The logins that needed this key are reported one by one.
      }
    });
  };
}

/** An upgraded profile keeps a stale key3.db, which counts only while key4.db has no key. */
export async function openKeys(profile: string): Promise<Unlock> {
  const path4 = join(profile, "key4.db");
  const path3 = join(profile, "key3.db");
  const key4 = existsSync(path4) ? await readKey4(path4) : undefined;
  if (key4?.keys.length) return unlocker(path4, key4);
  const file3 = readProfileFile(path3);
  if (file3) {
    const key3 = orDamaged(path3, () => readKey3(file3));
    return unlocker(path3, key3);
  }
  const cause = key4 ? `${path4} holds no key` : `${profile} has no key4.db or key3.db`;
  throw new LoginsError(
    "corrupt",
    `${cause}, so the logins cannot be decrypted. ` + "Copy the key database from the same profile as the logins.",
  );
}
