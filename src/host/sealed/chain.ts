import type { BlockWriter, Pointer, SealedFile } from "./file.js";

/** Characters of JSON in a block: about what a reader of one change has to decrypt beyond it. */
const BLOCK_LENGTH = 64 * 1024;

/** A list that grows at its end. It is the pointer to its last block, and each block points to the one before. */
export type Chain = Pointer | null;

export function extend(writer: BlockWriter, chain: Chain, values: Iterable<unknown>): Chain {
  let texts: string[] = [];
  let length = 0;
  const flush = (): void => {
    chain = writer.write(`{"previous":${JSON.stringify(chain)},"values":[${texts.join()}]}`);
    texts = [];
    length = 0;
  };
  for (const value of values) {
    const text = JSON.stringify(value);
    texts.push(text);
    if ((length += text.length) >= BLOCK_LENGTH) flush();
  }
  if (texts.length) flush();
  return chain;
}

/** Reads only as far back as the caller goes. */
export function* newestFirst<Value>(file: SealedFile<unknown>, chain: Chain): Generator<Value> {
  while (chain) {
    const { previous, values } = file.read<{ previous: Chain; values: Value[] }>(chain);
    yield* values.reverse();
    chain = previous;
  }
}
