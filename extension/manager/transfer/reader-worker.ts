import type { LoginsError } from "webext-logins";
import { readLogins, type ReadOptions, type ReadResult } from "webext-logins/transfer";

export interface ReadRequest {
  file: File;
  options: ReadOptions;
}

/** With neither member, the browser could not read the file. */
export interface ReadReply {
  result?: ReadResult;
  refusal?: string;
}

/** One byte more than `readLogins` takes: enough for it to refuse a larger file, which is then never read whole. */
const MOST_BYTES = 64 * 2 ** 20 + 1;

async function read({ file, options }: ReadRequest): Promise<ReadReply> {
  try {
    return { result: readLogins(new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()), options) };
  } catch (error) {
    const { name, message } = error as LoginsError;
    return name === "LoginsError" ? { refusal: message } : {};
  }
}

onmessage = async ({ data }: MessageEvent<ReadRequest>) => postMessage(await read(data));
