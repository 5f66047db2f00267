import type { RowChanges } from "../rows.js";
import type { Stamp } from "./copy.js";
import type { Side } from "./side.js";

/** Throws if the copy still holds the old generation afterwards. */
async function overwrite(side: Side, envelopes: RowChanges, stamp: Stamp, { mayErase = true } = {}): Promise<void> {
  const isErased = mayErase && (await side.erase());
  const written = isErased ? stamp : { ...stamp, isUnerased: true };
  const isWritten = await side.write(envelopes, written, { replaceAll: true });
  if (!isErased && !isWritten) throw side.failure;
}

/**
 * Starts a new generation in both copies, and erases the old one's files. The weaker copy goes first, and the other is
 * erased only once that has the new rows, so that at any moment one copy is whole.
 */
export async function replaceRows(sides: Side[], envelopes: RowChanges, stamp: Stamp): Promise<void> {
  const strength = (side: Side): number => Number(side.isCurrent) + Number(side.isSound);
  const [stronger, weaker] = sides.toSorted((a, b) => strength(b) - strength(a)) as [Side, Side];
  await overwrite(weaker, envelopes, stamp);
  await overwrite(stronger, envelopes, stamp, { mayErase: weaker.isCurrent || envelopes.size === 0 });
}
