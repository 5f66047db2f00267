import { isDamage } from "../errors.js";
import type { BlockWriter, Pointer, SealedFile } from "./file.js";

/** Characters of JSON in a block: about what a reader of one change has to decrypt beyond it. */
const BLOCK_LENGTH = 64 * 1024;

/** A block starts with the 12 characters `{"previous":`, and then the link to the one before. */
const LINK = /^.{12}(null|\[[1-9]\d{0,14},[1-9]\d{0,8},"[\w+/]{16}"\])/s;
/** Enough of a block to hold its link. */
const LINK_BYTES = 80;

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
    length += text.length;
    if (length >= BLOCK_LENGTH) flush();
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

function linkOf(blockText: string): Chain {
  const link = LINK.exec(blockText)?.[1];
  return link ? (JSON.parse(link) as Chain) : null;
}

/** Throws if any block is damaged. It parses no values, which would take most of the time. */
export function checkChain(file: SealedFile<unknown>, chain: Chain): void {
  while (chain) chain = linkOf(file.readText(chain));
}

/**
 * The values of the blocks that are whole, newest first. It gets past a damaged block if the link in it has survived.
 * That link is unchecked, but a wrong one leads to nothing that passes its own check.
 */
export function* salvage<Value>(file: SealedFile<unknown>, chain: Chain): Generator<Value> {
  while (chain) {
    const [offset] = chain;
    try {
      const { previous, values } = file.read<{ previous: Chain; values: Value[] }>(chain);
      yield* values.reverse();
      chain = previous;
    } catch (error) {
      if (!isDamage(error)) throw error;
      const link = linkOf(file.peekDamaged(chain!, LINK_BYTES));
      chain = link && link[0] < offset ? link : null;
    }
  }
}
