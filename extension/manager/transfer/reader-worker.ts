import type { LoginsError } from "webext-logins";
import {
  readColumns,
  readLogins,
  type ByteSource,
  type ReadOptions,
  type ReadResult,
  type TableColumns,
} from "webext-logins/transfer";

/** Only workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export interface ReadRequest {
  file: File;
  options: ReadOptions;
}

/** With neither `result` nor `refusal`, the browser could not read the file. */
export interface ReadReply {
  result?: ReadResult;
  refusal?: string;
  /** Set if the user can say which column is which. */
  table?: TableColumns;
}

/** An archive's attachments, and a file that is too large, are then never loaded. */
function inParts(file: File): ByteSource {
  const reader = new FileReaderSync();
  return { size: file.size, read: (start, end) => new Uint8Array(reader.readAsArrayBuffer(file.slice(start, end))) };
}

function tableIn(source: ByteSource): TableColumns | undefined {
  try {
    return readColumns(source);
  } catch {
    // `readLogins` has given the reason.
    return undefined;
  }
}

function read({ file, options }: ReadRequest): ReadReply {
  const source = inParts(file);
  try {
    const result = readLogins(source, options);
    return { result, table: result.format.endsWith("csv") ? tableIn(source) : undefined };
  } catch (error) {
    const { name, code, message } = error as LoginsError;
    if (name !== "LoginsError") return {};
    const mayLackColumns = code === "unsupported" || code === "invalid";
    return { refusal: message, table: mayLackColumns ? tableIn(source) : undefined };
  }
}

onmessage = ({ data }: MessageEvent<ReadRequest>) => postMessage(read(data));
