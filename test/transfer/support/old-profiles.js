import { createCipheriv, createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import initSqlJs from "sql.js";

// Writes the profile formats that today's Firefox no longer does. Nothing is random, so fuzzing them repeats.

const SQL = await initSqlJs();
const hex = (text) => Buffer.from(text, "hex");
const OID = {
  des: hex("06082a864886f70d0307"),
  aes: hex("060960864801650304012a"),
  sha1Des: hex("060b2a864886f70d010c050103"),
  pbes2: hex("06092a864886f70d01050d"),
  pbkdf2: hex("06092a864886f70d01050c"),
  hmacSha256: hex("06082a864886f70d0209"),
  rsa: hex("06092a864886f70d010101"),
};
const KEY_ID = hex("f8000000000000000000000000000001");
const [GLOBAL_SALT, SALT] = [Buffer.alloc(20, "global"), Buffer.alloc(20, "salt")];
export const KEYS = { des: Buffer.alloc(24, "\x98three keys", "latin1"), aes: Buffer.alloc(32, "aes key") };

function der(tag, ...parts) {
  const body = Buffer.concat(parts);
  const length =
    body.length < 128 ? [body.length] : body.length < 256 ? [0x81, body.length] : [0x82, body.length >> 8, body.length];
  return Buffer.concat([Buffer.of(tag, ...length), body]);
}
const sequence = (...parts) => der(0x30, ...parts);
const octets = (bytes) => der(4, bytes);
const small = (value) => der(2, Buffer.of(value));
const unsigned = (bytes) => (bytes[0] === 0 ? unsigned(bytes.subarray(1)) : der(2, Buffer.alloc(bytes[0] >> 7), bytes));
const sha1 = (...parts) => createHash("sha1").update(Buffer.concat(parts)).digest();

function encrypt(cipher, key, iv, plain) {
  const stream = createCipheriv(cipher === "des" ? "des-ede3-cbc" : "aes-256-cbc", key, iv);
  return Buffer.concat([stream.update(plain), stream.final()]);
}

function encryptSha1Des(password, plain) {
  const secret = sha1(sha1(GLOBAL_SALT, Buffer.from(password)), SALT);
  const mac = (...parts) => createHmac("sha1", secret).update(Buffer.concat(parts)).digest();
  const stream = Buffer.concat([mac(SALT, SALT), mac(mac(SALT), SALT)]);
  return encrypt("des", stream.subarray(0, 24), stream.subarray(32), plain);
}

const WRAP = {
  sha1Des: (password, plain) =>
    sequence(sequence(OID.sha1Des, sequence(octets(SALT), small(1))), octets(encryptSha1Des(password, plain))),
  pbes2(password, plain) {
    const iv = octets(Buffer.alloc(14, "iv"));
    const key = pbkdf2Sync(sha1(GLOBAL_SALT, Buffer.from(password)), SALT, 5, 32, "sha256");
    const derivation = sequence(OID.pbkdf2, sequence(octets(SALT), small(5), small(32), sequence(OID.hmacSha256)));
    return sequence(
      sequence(OID.pbes2, sequence(derivation, sequence(OID.aes, iv))),
      octets(encrypt("aes", key, iv, plain)),
    );
  },
};

function database(fill) {
  const db = new SQL.Database();
  db.run("PRAGMA page_size = 512");
  fill(db);
  const bytes = Buffer.from(db.export());
  db.close();
  return bytes;
}

function insert(db, table, rows, columns = Object.keys(rows[0] ?? { id: 0 })) {
  db.run(`CREATE TABLE ${table} (${columns})`);
  for (const row of rows)
    db.run(
      `INSERT INTO ${table} VALUES (${columns.map(() => "?")})`,
      columns.map((name) => row[name] ?? null),
    );
}

/** `keys` pairs each key with the way that it is wrapped. The first way also wraps the password check. */
export function key4(password, keys = [[KEYS.des, "sha1Des"]]) {
  const check = WRAP[keys[0]?.[1] ?? "pbes2"](password, Buffer.from("password-check"));
  return database((db) => {
    insert(db, "metaData", [
      { id: "sig_key_0", item1: SALT, item2: null },
      { id: "password", item1: GLOBAL_SALT, item2: check },
    ]);
    const rows = keys.map(([key, wrap]) => ({ a102: KEY_ID, a0: hex("00000004"), a11: WRAP[wrap](password, key) }));
    insert(db, "nssPrivate", [{ a102: hex("01"), a0: hex("00000003"), a11: hex("a5005a") }, ...rows]);
  });
}

export function key3(password, { key = KEYS.des, bigEndian = false, pageSize = 512 } = {}) {
  const rsa = sequence(small(0), unsigned(KEY_ID), small(0), unsigned(key), ...[0, 0, 0, 0, 0x15].map(small));
  const pkcs8 = sequence(small(0), sequence(OID.rsa, hex("0500")), octets(rsa));
  const check = [
    hex("031401"),
    SALT,
    hex("00"),
    OID.sha1Des.subarray(1),
    encryptSha1Des(password, Buffer.from("password-check")),
  ];
  const buckets = [
    ["Version", hex("03"), "password-check", Buffer.concat(check), "global-salt", GLOBAL_SALT],
    [KEY_ID, Buffer.concat([hex("03000100"), WRAP.sha1Des(password, pkcs8)])],
  ];
  const header = Buffer.alloc(pageSize);
  for (const [at, value] of [
    [0, 0x61561],
    [4, 2],
    [8, bigEndian ? 4321 : 1234],
    [12, pageSize],
    [40, 1],
    [56, 4],
    [60, 1],
  ])
    header.writeUInt32BE(value, at);
  const pages = buckets.map((items) => {
    const page = Buffer.alloc(pageSize, 0xff);
    const setSlot = (index, value) => page[bigEndian ? "writeUInt16BE" : "writeUInt16LE"](value, index * 2);
    setSlot(0, items.length);
    let end = pageSize;
    items.forEach((item, index) => {
      Buffer.from(item).copy(page, (end -= item.length));
      setSlot(index + 1, end);
    });
    return page;
  });
  return Buffer.concat([header, ...pages, Buffer.alloc(pageSize, 0xff)]);
}

/** A login as logins.json and signons.sqlite hold it. */
export function record(
  { id, origin, formActionOrigin, username, password, ...rest },
  cipher = "des",
  key = KEYS[cipher],
) {
  const iv = Buffer.alloc(cipher === "des" ? 8 : 16, "iv");
  const field = (text) =>
    sequence(
      octets(KEY_ID),
      sequence(OID[cipher], octets(iv)),
      octets(encrypt(cipher, key, iv, Buffer.from(text))),
    ).toString("base64");
  return {
    guid: id,
    hostname: origin,
    formSubmitURL: formActionOrigin,
    encryptedUsername: field(username),
    encryptedPassword: field(password),
    encType: 1,
    ...rest,
  };
}

export const loginsJson = (logins, rest) => JSON.stringify({ nextId: logins.length + 1, logins, version: 3, ...rest });
export const signons = (records) => database((db) => insert(db, "moz_logins", records));
export const sqliteFile = (tables) =>
  database((db) => Object.entries(tables).forEach(([name, rows]) => insert(db, name, rows)));

/** A row of logins.db. */
export function rustRow({ id, username, password, ...rest }) {
  const [header, iv] = [Buffer.from('{"alg":"dir","enc":"A256GCM"}').toString("base64url"), Buffer.alloc(12, id)];
  const stream = createCipheriv("aes-256-gcm", KEYS.aes, iv).setAAD(Buffer.from(header));
  const parts = [
    iv,
    Buffer.concat([stream.update(JSON.stringify({ u: username, p: password })), stream.final()]),
    stream.getAuthTag(),
  ];
  return { guid: id, secFields: [header, "", ...parts.map((part) => part.toString("base64url"))].join("."), ...rest };
}

export function writeFolder(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
