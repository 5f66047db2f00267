import { LoginsError } from "../logins/errors.js";
import { MAX_IMPORT_BYTES, MAX_LOGINS } from "../logins/limits.js";

/** Bounds the memory that a file of tiny rows can take. */
export const MAX_ENTRIES = 2 * MAX_LOGINS;
export const MAX_URLS = 5 * MAX_ENTRIES;
/** Of JSON and XML. Real exports reach about 12. KeePass adds one for each folder in a folder. */
export const MAX_DEPTH = 100;

export const EXPORT_AGAIN = "Export the logins again, as unencrypted CSV or JSON, and import that file.";
export const SPREADSHEET = "This is a spreadsheet or an office document. Save it as CSV (UTF-8), and import that file.";
export const USE_PROFILE = "give the whole profile folder to the `import` command of webext-logins";

export function unsupported(message: string): LoginsError {
  return new LoginsError("unsupported", message);
}

export function encrypted(what: string): LoginsError {
  return unsupported(`This is an encrypted ${what}. ${EXPORT_AGAIN}`);
}

export function damaged(problem: string): LoginsError {
  return new LoginsError("corrupt", `${problem} It may be damaged or cut short. ${EXPORT_AGAIN}`);
}

/** `excess` follows "The file has". */
export function pastLimit(excess: string): LoginsError {
  return new LoginsError("limit", `The file has ${excess}. Export it in parts.`, { field: "logins" });
}

export function tooManyEntries(): LoginsError {
  return pastLimit(`over ${MAX_ENTRIES} entries or ${MAX_URLS} URLs`);
}

export function tooDeep(): LoginsError {
  const message = `The file is nested more than ${MAX_DEPTH} levels deep, as no export is. ${EXPORT_AGAIN}`;
  return new LoginsError("limit", message, { field: "bytes" });
}

export function refuseOversize(size: number, what = "The file"): void {
  if (size <= MAX_IMPORT_BYTES) return;
  const message = `${what} is larger than the limit of ${MAX_IMPORT_BYTES / 2 ** 20} MiB. Export it in parts.`;
  throw new LoginsError("limit", message, { field: "bytes" });
}

/** Files that people mistake for an export, by how they begin. */
const SIGNATURES: [string[], string][] = [
  [
    ["\x03\xd9\xa2\x9a"],
    "This is an encrypted KeePass database (.kdbx or .kdb). Open it in KeePass or KeePassXC, export it as CSV or XML, and import that file.",
  ],
  [
    ["SQLite format 3\0", "\0\x06\x15\x61"],
    `This is a database, not an export. If it is Firefox's, ${USE_PROFILE}. Otherwise export the passwords as CSV from the program that made it.`,
  ],
  [["-----BEGIN PGP"], "This file is encrypted with PGP. Decrypt it, or export again without encryption."],
  [["\xd0\xcf\x11\xe0"], SPREADSHEET],
  [
    ["\x1f\x8b", "7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ"],
    "This is a compressed archive. Unpack it, and import the CSV or JSON file inside.",
  ],
  [["%PDF-"], `This is a PDF document. ${EXPORT_AGAIN}`],
  [["\xff\xfe\0\0", "\0\0\xfe\xff"], "This file is in UTF-32. Save it as UTF-8, and import it again."],
];

export function beginsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

export function refuseKnownFile(bytes: Uint8Array): void {
  for (const [signatures, message] of SIGNATURES) {
    if (signatures.some((signature) => beginsWith(bytes, signature))) throw unsupported(message);
  }
}
