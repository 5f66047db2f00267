import { LoginsError } from "../logins/errors.js";
import { MAX_IMPORT_BYTES } from "../logins/limits.js";

export const EXPORT_AGAIN = "Export the logins again, as unencrypted CSV or JSON, and import that file.";
export const SPREADSHEET = "This is a spreadsheet or an office document. Save it as CSV (UTF-8), and import that file.";
export const USE_PROFILE = "give the whole profile folder to the command `webext-logins import`";

export function unsupported(message: string): LoginsError {
  return new LoginsError("unsupported", message);
}

export function encrypted(what: string): LoginsError {
  return unsupported(`This is an encrypted ${what}. ${EXPORT_AGAIN}`);
}

export function damaged(problem: string): LoginsError {
  return new LoginsError("corrupt", `${problem} It may be damaged or cut short. ${EXPORT_AGAIN}`);
}

export function refuseOversize(size: number, what = "The file"): void {
  if (size <= MAX_IMPORT_BYTES) return;
  const message = `${what} is larger than the limit of ${MAX_IMPORT_BYTES / 2 ** 20} MiB. Export it in parts, or without attachments.`;
  throw new LoginsError("limit", message, { field: "bytes" });
}

/** Files that people mistake for an export, by how they begin. */
const SIGNATURES: [string[], string][] = [
  [
    ["\x03\xd9\xa2\x9a"],
    "This is an encrypted KeePass database (.kdbx or .kdb). Open it in KeePass or KeePassXC, export it as CSV, and import that file.",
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
