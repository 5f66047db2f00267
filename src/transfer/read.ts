import { invalid, LoginsError } from "../logins/errors.js";
import { readBoolean, readFields } from "../logins/input.js";
import { Collector } from "./collector.js";
import { readCsv } from "./csv/read.js";
import { looksLikeJson, readJson } from "./json/read.js";
import {
  beginsWith,
  encrypted,
  EXPORT_AGAIN,
  refuseKnownFile,
  refuseOversize,
  SPREADSHEET,
  unsupported,
} from "./refusals.js";
import { decodeText } from "./text.js";
import type { ReadOptions, ReadResult } from "./types.js";
import { listZip } from "./zip.js";

/** What 1Password, Proton Pass, Dashlane and Safari call the file of logins in their archives. */
const USUAL_NAME = /(^|\/)(export\.data|data\.json|credentials\.csv|passwords\.csv)$/i;
const MAX_FILES_TRIED = 20;

function readText(bytes: Uint8Array, options: ReadOptions): ReadResult {
  refuseKnownFile(bytes);
  const collector = new Collector(options);
  const text = decodeText(bytes, collector).replace(/^\ufeff+/, "");
  if (!/\S/.test(text)) throw unsupported(`The file is empty. ${EXPORT_AGAIN}`);
  return collector.finish(looksLikeJson(text) ? readJson(text, collector) : readCsv(text, collector));
}

function readArchive(bytes: Uint8Array, options: ReadOptions): ReadResult {
  const entries = listZip(bytes).filter(({ name }) => !/^(__MACOSX|files)\//.test(name));
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  if (has(/^(\[Content_Types\]\.xml|mimetype|Index\/Document\.iwa)$/)) throw unsupported(SPREADSHEET);
  if (has(/(^|\/)data\.pgp$/)) throw encrypted("Proton Pass export");

  const files = entries.filter(({ name }) => /\.(csv|tsv|json|data)$/i.test(name));
  files.sort((a, b) => Number(USUAL_NAME.test(b.name)) - Number(USUAL_NAME.test(a.name)));
  let unpacked = 0;
  let refusal: LoginsError | undefined;
  for (const file of files.slice(0, MAX_FILES_TRIED)) {
    refuseOversize((unpacked += file.size), "Unpacked, the file");
    try {
      const result = readText(file.unpack(), options);
      const others = files.filter((other) => other !== file).map(({ name }) => name.slice(0, 100));
      if (others.length) {
        const named = others.slice(0, 10).join(", ") + (others.length > 10 ? " and more" : "");
        result.warnings.push(`Only ${file.name.slice(0, 100)} was read from the archive, not ${named}.`);
      }
      return result;
    } catch (error) {
      if (!(error instanceof LoginsError) || error.code !== "unsupported") throw error;
      refusal ??= error;
    }
  }
  throw refusal ?? unsupported(`This zip archive holds no CSV or JSON file. ${EXPORT_AGAIN}`);
}

function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // `instanceof` fails on a buffer from another realm.
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]") return new Uint8Array(input as ArrayBuffer);
  throw invalid("bytes", "bytes must be a Uint8Array or an ArrayBuffer, such as `await file.arrayBuffer()`.");
}

/**
 * Reads a password manager's export, whose format is told from its content. An entry that cannot become a login goes
 * into `skipped`. It throws a `LoginsError` only if the file as a whole is `unsupported`, `corrupt` or past a `limit`.
 */
export function readLogins(bytes: Uint8Array | ArrayBuffer, options: ReadOptions = {}): ReadResult {
  const { decodeHtml = false } = readFields(options, "options", ["decodeHtml"]);
  const content = toBytes(bytes);
  refuseOversize(content.length);
  const isZip = beginsWith(content, "PK\x03\x04") || beginsWith(content, "PK\x05\x06");
  return (isZip ? readArchive : readText)(content, { decodeHtml: readBoolean(decodeHtml, "decodeHtml") });
}
