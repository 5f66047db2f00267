import { invalid } from "../logins/errors.js";
import { readBoolean, readFields } from "../logins/input.js";
import { MAIN_FIELDS } from "./csv/table.js";
import type { ByteSource, ColumnChoice, ReadOptions } from "./types.js";

function fromBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
}

export function readSource(input: unknown): ByteSource {
  if (ArrayBuffer.isView(input)) return fromBytes(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  // `instanceof` fails on a buffer from another realm.
  const isBuffer = Object.prototype.toString.call(input) === "[object ArrayBuffer]";
  if (isBuffer) return fromBytes(new Uint8Array(input as ArrayBuffer));
  const source = input as Partial<ByteSource> | null | undefined;
  if (Number.isSafeInteger(source?.size) && typeof source?.read === "function") return source as ByteSource;
  throw invalid("bytes", "bytes must be a Uint8Array or an ArrayBuffer, such as `await file.arrayBuffer()`.");
}

function readColumnChoice(value: unknown): ColumnChoice {
  const given = Object.entries(readFields(value, "columns", MAIN_FIELDS)).filter(([, column]) => column !== undefined);
  for (const [field, column] of given) {
    const isName = typeof column === "string" && column.trim() !== "";
    const isNumber = Number.isSafeInteger(column) && (column as number) >= 1;
    if (isName || isNumber || (field === "username" && column === null)) continue;
    throw invalid("columns", `columns.${field} must be a column's name, or its number counted from 1.`);
  }
  return Object.fromEntries(given);
}

export function readOptions(options: unknown): Required<ReadOptions> {
  const { decodeHtml = false, columns = {} } = readFields(options, "options", ["decodeHtml", "columns"]);
  return { decodeHtml: readBoolean(decodeHtml, "decodeHtml"), columns: readColumnChoice(columns) };
}
