import type { Browser, Contestant, Part, StorageRow } from "./names.js";
import type { Options } from "./options.js";

export type PageCall = "secrets.get" | "search" | "secrets.set" | "store";

/** Names a figure: the work, whose it is, and the number of logins. All are in milliseconds, but memory in MB. */
export type Figure =
  | `${StorageRow | Part} ${Contestant} ${number}`
  | `page ${PageCall}`
  | `memory ${"before" | "peak"} ${Contestant}`
  | "manager edit";

/** One browser's samples. */
export class Results {
  readonly #samples = new Map<Figure, number[]>();

  add(figure: Figure, sample: number): void {
    if (!Number.isFinite(sample)) throw new Error(`No sample came for ${figure}.`);
    const earlier = this.#samples.get(figure) ?? [];
    this.#samples.set(figure, [...earlier, sample]);
  }

  /** Undefined if it was not measured. */
  median(figure: Figure): number | undefined {
    const sorted = this.#samples.get(figure)?.toSorted((a, b) => a - b);
    if (!sorted) return undefined;
    const middle = (sorted.length - 1) / 2;
    return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
  }
}

export interface BrowserRun {
  browser: Browser;
  options: Options;
  results: Results;
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what} gave ${actual}, not ${expected}.`);
}
