import type { SealedRow } from "../cipher.js";
import type { RowRevisions } from "../page.js";
import type { Floor, Stamp } from "./copy.js";
import { FORMAT_1, isBare, openEnvelope, type Envelope } from "./envelope.js";
import type { Side } from "./side.js";

export interface ComparedRow {
  name: string;
  /** Undefined if no copy has it whole. */
  best?: Envelope;
  /** Whether no copy has it whole and as new as it must be. */
  isLost: boolean;
  /** The copies that could be read, and do not hold the best version. */
  lacking: Side[];
}

/** Ranks the stamps of one revision. Only the copy whose files were not erased has that in its stamp. */
function worthOf({ stamp, isStamped }: Side, floor?: Floor): number {
  if (stamp!.token === floor?.token) return 3;
  return Number(isStamped) + Number(!!stamp!.isUnerased);
}

/** The stamp to go on from. Undefined if no copy holds anything. */
export function newestStamp(sides: Side[], floor?: Floor): Stamp | undefined {
  const stamped = sides.filter((side) => side.stamp && !side.failure);
  stamped.sort((a, b) => b.stamp!.revision - a.stamp!.revision || worthOf(b, floor) - worthOf(a, floor));
  const [newest, other] = stamped.map((side) => side.stamp!);
  // An earlier release, which knows of one copy only, was installed again and has made a new vault.
  const isNewVault = other?.revision === 0 && other.generation !== FORMAT_1 && other.adopted !== newest?.adopted;
  return isNewVault ? { ...other, revision: newest!.revision + 1 } : newest;
}

interface Version {
  side: Side;
  envelope?: Envelope;
  /** Whether it has a checksum of its own. */
  isChecked: boolean;
  /** Whether it is older than the stamp or the head says. */
  isStale: boolean;
}

/** A copy that is behind can hold a write that was never acknowledged, so it only fills gaps. */
function bestFirst(a: Version, b: Version): number {
  return (
    Number(a.isStale) - Number(b.isStale) ||
    Number(b.side.isCurrent) - Number(a.side.isCurrent) ||
    b.envelope!.revision - a.envelope!.revision ||
    Number(b.isChecked) - Number(a.isChecked)
  );
}

/** Reads rows from every copy that has this generation, and picks the best version of each. */
export async function compareRows(
  sides: Side[],
  names: string[],
  { generation, latest }: Stamp,
  needs: RowRevisions = {},
): Promise<ComparedRow[]> {
  const sources = sides.filter((side) => side.stamp?.generation === generation);
  const readings = await Promise.all(sources.map(async (side) => ({ side, rows: await side.read(names) })));
  const answered = readings.filter(({ rows }) => rows);

  async function compare(name: string, index: number): Promise<ComparedRow> {
    const versions = await Promise.all(
      answered.map(async ({ side, rows }): Promise<Version> => {
        const stored = rows![index];
        const envelope = await openEnvelope(name, stored, generation);
        const rev = (envelope?.row as SealedRow | undefined)?.rev ?? 0;
        const isStale = (envelope?.revision ?? 0) < (latest[name] ?? 0) || rev < (needs[name] ?? 0);
        return { side, envelope, isChecked: !isBare(stored), isStale };
      }),
    );
    const [first] = versions.filter(({ envelope }) => envelope).sort(bestFirst);
    const best = first?.envelope;
    const lacking = versions.filter(({ envelope }) => envelope?.sum !== best?.sum).map(({ side }) => side);
    return { name, best, lacking, isLost: !first || first.isStale };
  }
  return Promise.all(names.map(compare));
}
