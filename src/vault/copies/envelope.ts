import { checksum } from "./checksum.js";
import type { Stamp } from "./copy.js";

/** A row as a copy stores it. */
export interface Envelope {
  generation: string;
  /** The write that stored it. */
  revision: number;
  sum: number;
  row: unknown;
}

/** Starts the generation of a vault that was written in format 1. Its rows stay as they are, without envelopes. */
export const FORMAT_1 = "format-1/";

export async function wrap(
  name: string,
  row: unknown,
  { generation, revision }: Pick<Stamp, "generation" | "revision">,
): Promise<Envelope> {
  return { generation, revision, sum: await checksum([name, generation, revision, row]), row };
}

export function isBare(stored: unknown): boolean {
  return typeof stored === "object" && stored !== null && ("iv" in stored || "format" in stored);
}

/** The row in what a copy gave, with no check. */
export function contentOf(stored: unknown): unknown {
  return isBare(stored) ? stored : (stored as Partial<Envelope> | undefined)?.row;
}

/** Undefined unless it is whole, and was stored under this name. */
export async function verify(name: string, stored: unknown): Promise<Envelope | undefined> {
  const envelope = stored as Envelope | undefined;
  if (typeof envelope?.sum !== "number") return undefined;
  const expected = await wrap(name, envelope.row, envelope).catch(() => undefined);
  return expected?.sum === envelope.sum ? envelope : undefined;
}

/** As `verify`, for a row that must be of this generation. */
export async function openEnvelope(name: string, stored: unknown, generation: string): Promise<Envelope | undefined> {
  if (isBare(stored) && generation.startsWith(FORMAT_1)) {
    return wrap(name, stored, { generation, revision: 0 }).catch(() => undefined);
  }
  const envelope = await verify(name, stored);
  return envelope?.generation === generation ? envelope : undefined;
}
