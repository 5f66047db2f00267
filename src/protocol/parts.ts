/** A piece of a message's JSON text. A message's parts are sent back to back, and all but the last have `more`. */
export interface Part {
  part: string;
  more?: true;
}

/** A code unit of JSON text takes at most 3 bytes once quoted again, so a part stays under a browser's 1 MB. */
const PART_LENGTH = 340_000;

/** Cuts a message of any size into parts that a port will carry. */
export function toParts(message: unknown): Part[] {
  const text = JSON.stringify(message);
  const parts: Part[] = [];
  let start = 0;
  while (start < text.length) {
    let end = start + PART_LENGTH;
    // Half a surrogate pair would not survive UTF-8.
    if (text.codePointAt(end - 1)! > 0xffff) end--;
    const part = text.slice(start, end);
    parts.push(end < text.length ? { part, more: true } : { part });
    start = end;
  }
  return parts;
}

/** Makes a function that takes parts, and gives the message with the last one. It throws on anything malformed. */
export function partJoiner(maxLength = Infinity): (part: unknown) => unknown {
  let text = "";
  return (received) => {
    const earlier = text;
    text = "";
    const { part, more } = (received ?? {}) as Partial<Part>;
    if (typeof part !== "string" || earlier.length + part.length > maxLength) throw new RangeError("Not a valid part");
    if (!more) return JSON.parse(earlier + part);
    text = earlier + part;
  };
}
