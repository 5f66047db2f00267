import type { Collector } from "./collector.js";
import { beginsWith, damaged } from "./refusals.js";

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte of the header. */
function detectEncoding(bytes: Uint8Array): string {
  if (beginsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (beginsWith(bytes, "\xfe\xff")) return "utf-16be";
  const head = bytes.subarray(0, 200);
  const zeros = (parity: number): number => head.filter((byte, index) => !byte && index % 2 === parity).length;
  const excess = zeros(1) - zeros(0);
  return Math.abs(excess) <= head.length / 4 ? "utf-8" : excess > 0 ? "utf-16le" : "utf-16be";
}

/** Other encodings hardly ever form valid UTF-8 sequences, so a file with enough of them is UTF-8 with flaws. */
function isMostlyValid(text: string): boolean {
  let balance = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/** Decodes UTF-8, UTF-16 or Windows-1252, and drops a byte-order mark. */
export function decodeText(bytes: Uint8Array, collector: Collector): string {
  const encoding = detectEncoding(bytes);
  if (encoding !== "utf-8" && bytes.length % 2) throw damaged("The file is in UTF-16, but has an odd number of bytes.");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    if (encoding !== "utf-8" || beginsWith(bytes, "\xef\xbb\xbf") || isMostlyValid(text)) {
      collector.hasDamagedText = true;
      return text;
    }
  }
  collector.warn("The file is not UTF-8, and is read as Windows-1252. Check the logins that have letters such as é");
  // Without `stream`, some versions of Node decode Latin-1 instead, which has no € or curly quotes.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
