import { readArchive } from "./archive.js";
import { readOptions, readSource } from "./arguments.js";
import { Collector } from "./collector.js";
import { describeCsv, readCsv } from "./csv/read.js";
import { looksLikeJson, readJson } from "./json/read.js";
import { EXPORT_AGAIN, refuseKnownFile, refuseOversize, unsupported } from "./refusals.js";
import { decodeText } from "./text.js";
import type { ByteSource, ReadOptions, ReadResult, TableColumns } from "./types.js";
import { readKeePassXml } from "./xml/keepass.js";
import { isZip } from "./zip.js";

const SIGNATURE_LENGTH = 4;

/** A title above a CSV header may start with `<` too. */
function looksLikeXml(text: string): boolean {
  return /^\s*<([?!]|KeePassFile|html)/i.test(text) || (/^\s*</.test(text) && text.trimEnd().endsWith(">"));
}

function toText(bytes: Uint8Array, collector: Collector): string {
  refuseKnownFile(bytes);
  const text = decodeText(bytes, collector).replace(/^\ufeff+/, "");
  if (!/\S/.test(text)) throw unsupported(`The file is empty. ${EXPORT_AGAIN}`);
  return text;
}

function readExport(bytes: Uint8Array, options: ReadOptions): ReadResult {
  const collector = new Collector(options);
  const text = toText(bytes, collector);
  if (looksLikeJson(text)) return collector.finish(readJson(text, collector));
  if (looksLikeXml(text)) return collector.finish(readKeePassXml(text, collector));
  return collector.finish(readCsv(text, collector, options.columns));
}

/** Gives `read` the file, or the export inside it if it is an archive. */
function readContent<Result>(
  source: ByteSource,
  read: (bytes: Uint8Array) => Result,
): { result: Result; warnings: string[] } {
  const head = source.read(0, Math.min(source.size, SIGNATURE_LENGTH));
  if (isZip(head)) return readArchive(source, read);
  refuseOversize(source.size);
  return { result: read(source.read(0, source.size)), warnings: [] };
}

/**
 * Reads a password manager's export, whose format is told from its content. An entry that cannot become a login goes
 * into `skipped`, and any other value that is left behind gets a warning.
 *
 * @throws {LoginsError} Only for the file as a whole: `unsupported`, `corrupt` or `limit`; and `invalid` for a bad
 * argument, such as a column that the file does not have.
 * @example
 * const { logins, skipped, warnings } = readLogins(await file.arrayBuffer());
 * await browser.logins.import(logins);
 */
export function readLogins(bytes: Uint8Array | ArrayBuffer | ByteSource, options: ReadOptions = {}): ReadResult {
  const checked = readOptions(options);
  const { result, warnings } = readContent(readSource(bytes), (content) => readExport(content, checked));
  result.warnings.push(...warnings);
  return result;
}

/**
 * Lists a CSV file's columns, so that a user can say which is which. Undefined if the file has none to choose from.
 *
 * @throws {LoginsError} `unsupported`, `corrupt` or `limit`, if the file cannot be read whatever its columns are.
 * @example
 * const table = readColumns(bytes); // { columns: [{ name: "Where", site: "https://example.com" }, …], found: {} }
 * const { logins } = readLogins(bytes, { columns: { url: 1, username: 2, password: 3 } });
 */
export function readColumns(bytes: Uint8Array | ArrayBuffer | ByteSource): TableColumns | undefined {
  const { result } = readContent(readSource(bytes), (content) => {
    const text = toText(content, new Collector());
    return looksLikeJson(text) || looksLikeXml(text) ? undefined : describeCsv(text);
  });
  return result;
}
