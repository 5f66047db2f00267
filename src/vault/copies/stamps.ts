import type { Floor, Stamp } from "./copy.js";

interface Write {
  /** The rows that it writes, of those that a stamp vouches for. */
  written: string[];
  isNewGeneration: boolean;
  /** Whether only one copy will take it. */
  isAlone: boolean;
}

/** The token of a stamp that had to be worked out from the rows. */
export function inferredToken({ generation, revision }: Pick<Stamp, "generation" | "revision">): string {
  return `${generation}/${revision}`;
}

/** Each copy can take a write alone at the same revision. Only the one that the floor names was acknowledged. */
export function isBelow(stamp: Stamp, { revision, token = stamp.token }: Floor): boolean {
  if (stamp.revision !== revision) return stamp.revision < revision;
  return stamp.token !== token && stamp.token !== inferredToken(stamp);
}

/** The stamp of the write after `last`. */
export function nextStamp(last: Stamp | undefined, { written, isNewGeneration, isAlone }: Write): Stamp {
  // The absent copy may hold one write that was never acknowledged, which must not tie with this one.
  const step = isAlone ? 2 : 1;
  // With nothing to count on from, the time puts this vault after any lost one that a backup brings back.
  const revision = last ? last.revision + step : Date.now();
  const token = crypto.randomUUID();
  const base = last && !isNewGeneration ? last : { generation: token, latest: {}, adopted: last?.adopted };
  const latest = { ...base.latest, ...Object.fromEntries(written.map((name) => [name, revision])) };
  return { ...base, revision, token, latest };
}
