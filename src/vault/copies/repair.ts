import { HEADER_ROW } from "../header.js";
import type { HeadRow } from "../page.js";
import { HEAD_ROW } from "../row-names.js";
import type { RowChanges } from "../rows.js";
import { compareRows, type ComparedRow } from "./compare.js";
import type { Stamp } from "./copy.js";
import type { Side } from "./side.js";

/** Bounds the ciphertext that is in memory at once. */
const ROWS_PER_READ = 128;

function envelopesOf(rows: ComparedRow[]): RowChanges {
  return new Map(rows.filter(({ best }) => best).map(({ name, best }) => [name, best]));
}

/** The rows of this generation, in any copy, that `isWanted` picks. */
async function gather(sides: Side[], stamp: Stamp, isWanted: (row: ComparedRow) => boolean): Promise<ComparedRow[]> {
  const sources = sides.filter((side) => side.stamp?.generation === stamp.generation);
  const listed = (await Promise.all(sources.map((side) => side.keys()))).flat();
  const [head] = await compareRows(sides, [HEAD_ROW], stamp);
  const needs = (head!.best?.row as HeadRow | undefined)?.needs;
  // A row that must be there is a fault even if no copy lists it.
  const required = [...(listed.length ? [HEADER_ROW, HEAD_ROW] : []), ...Object.keys({ ...stamp.latest, ...needs })];
  const names = [...new Set([...listed, ...required])];
  const wanted: ComparedRow[] = [];
  while (names.length) {
    const compared = await compareRows(sides, names.splice(0, ROWS_PER_READ), stamp, needs);
    wanted.push(...compared.filter(isWanted));
  }
  return wanted;
}

/** The best version of every row, in its envelope. */
export async function allEnvelopes(sides: Side[], stamp: Stamp): Promise<RowChanges> {
  return envelopesOf(await gather(sides, stamp, () => true));
}

/** Gives a copy of this generation the rows that it lacks. */
async function fillIn(side: Side, faults: ComparedRow[], stamp: Stamp): Promise<void> {
  const lacked = envelopesOf(faults.filter(({ lacking }) => lacking.includes(side)));
  const wasCurrent = side.isCurrent;
  const needsWrite = lacked.size > 0 || !wasCurrent || !side.isStamped || side.stamp?.revision !== stamp.revision;
  if (!needsWrite || (await side.write(lacked, stamp))) side.isWhole = true;
  else if (wasCurrent && side.failure) {
    // It still has every write, and may be the only copy that does.
    side.failure = undefined;
    side.isCurrent = true;
    side.isWhole = lacked.size === 0;
  }
}

/** Replaces all that is in `broken` with the rows of `source`. */
async function refill(broken: Side, source: Side, stamp: Stamp): Promise<void> {
  const envelopes = await allEnvelopes([source], stamp);
  if (!source.isCurrent) return;
  const isEmpty = !broken.stamp && !broken.failure;
  if (isEmpty || (await broken.erase())) await broken.write(envelopes, stamp, { replaceAll: true });
}

/**
 * Brings every copy up to `stamp`, which at least one of them has. A copy is erased only while another holds all
 * that can still be read, so a crash at any point loses nothing. Tells whether every row was found.
 */
export async function repair(sides: Side[], stamp: Stamp): Promise<boolean> {
  const faults = await gather(sides, stamp, ({ isLost, lacking }) => isLost || lacking.length > 0);
  const isComplete = !faults.some(({ isLost }) => isLost);
  const currentFirst = sides.toSorted((a, b) => Number(b.isCurrent) - Number(a.isCurrent));
  // Without a current copy to hold it against, one that is behind would pass for current.
  if (!currentFirst[0]!.isCurrent) return false;
  const unread = sides.filter((side) => side.failure);
  for (const side of currentFirst) {
    if (!side.failure && side.stamp?.generation === stamp.generation) await fillIn(side, faults, stamp);
  }

  const source = sides.find((side) => side.isSound);
  const broken = sides.find((side) => !side.isSound);
  // A copy that could not be read may hold what the other has lost.
  if (source && broken && (isComplete || !unread.includes(broken))) await refill(broken, source, stamp);
  return isComplete;
}
