import { endianness } from "node:os";
import { keyringError, type LoginsError } from "../logins/errors.js";
import { partJoiner, toParts } from "../protocol/parts.js";

/** A part is under 1 MB as we write it, but a browser may escape more characters than we do. */
export const MAX_FRAME_BYTES = 4 * 1024 * 1024;
/** Room for 200,000 logins of 1,300 characters each. */
export const MAX_MESSAGE_LENGTH = 256 * 1024 * 1024;

const PREFIX_BYTES = 4;
const IS_LITTLE_ENDIAN = endianness() === "LE";

function malformed(cause: string): LoginsError {
  return keyringError("hostFailed", `Malformed native message: ${cause}.`);
}

/** The frames that carry a message: each is a byte count in the machine's order, and a part as JSON. */
export function encodeMessage(message: unknown): Buffer[] {
  return toParts(message).map((part) => {
    const frame = Buffer.from(" ".repeat(PREFIX_BYTES) + JSON.stringify(part));
    const length = frame.length - PREFIX_BYTES;
    if (IS_LITTLE_ENDIAN) frame.writeUInt32LE(length);
    else frame.writeUInt32BE(length);
    return frame;
  });
}

function readLength(prefix: Buffer): number {
  const length = IS_LITTLE_ENDIAN ? prefix.readUInt32LE() : prefix.readUInt32BE();
  if (length <= MAX_FRAME_BYTES) return length;
  const hint = /^[\s -~]+$/.test(prefix.toString("latin1")) ? ". It looks like stray text" : "";
  throw malformed(`a frame of ${length} bytes is over the limit of ${MAX_FRAME_BYTES}${hint}`);
}

async function* readFrames(input: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  let field = Buffer.alloc(PREFIX_BYTES);
  let filled = 0;
  let isPrefix = true;
  for await (const chunk of input) {
    let at = 0;
    // An empty frame is complete with no more input.
    while (at < chunk.length || filled === field.length) {
      const copied = chunk.copy(field, filled, at);
      at += copied;
      filled += copied;
      if (filled < field.length) break;
      if (!isPrefix) yield field;
      field = Buffer.alloc(isPrefix ? readLength(field) : PREFIX_BYTES);
      filled = 0;
      isPrefix = !isPrefix;
    }
  }
  if (filled || !isPrefix) throw malformed("the input ended inside a frame");
}

/** Gives each whole message. Throws at the first fault, since nothing after it can be trusted to start a frame. */
export async function* readMessages(
  input: AsyncIterable<Buffer> | Iterable<Buffer>,
  maxLength = MAX_MESSAGE_LENGTH,
): AsyncGenerator<unknown> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const join = partJoiner(maxLength);
  let isInMessage = false;
  for await (const frame of readFrames(input)) {
    let part: unknown;
    let message: unknown;
    try {
      part = JSON.parse(decoder.decode(frame));
    } catch {
      throw malformed("a frame is not JSON in UTF-8");
    }
    try {
      message = join(part);
    } catch (error) {
      if (error instanceof SyntaxError) throw malformed("the joined parts are not JSON");
      const isPart = typeof (part as { part?: unknown } | null)?.part === "string";
      throw malformed(isPart ? `it is over the limit of ${maxLength} characters` : "a frame is not a part");
    }
    isInMessage = message === undefined;
    if (!isInMessage) yield message;
  }
  if (isInMessage) throw malformed("the input ended before a message's last part");
}
