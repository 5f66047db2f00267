/** Which figure: where, at how many logins, of what work, and whose. */
export type Key = [browser: string, size: number, row: string, who: string];

export interface Figure {
  key: Key;
  /** Milliseconds or, in a row whose name ends in `-mb`, megabytes. */
  samples: number[];
  /** Why there are none. */
  absent?: "too slow" | "failed";
}

export interface RunDetails {
  command: string;
  date: string;
  seconds: number;
  machine: string;
  /** Of the browsers and the rivals, by name. */
  versions: Record<string, string>;
  /** What it tried, and what went wrong in which step. */
  steps: string[];
  failures: { step: string; message: string }[];
}

export function quantile(samples: number[], share: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  const below = sorted[Math.floor(at)]!;
  return below + (sorted[Math.ceil(at)]! - below) * (at % 1);
}

export class Results {
  readonly figures: Figure[];

  constructor(figures: Figure[] = []) {
    this.figures = figures;
  }

  get(...key: Key): Figure | undefined {
    return this.figures.find((figure) => figure.key.every((part, index) => part === key[index]));
  }

  median(...key: Key): number | undefined {
    const samples = this.get(...key)?.samples;
    return samples?.length ? quantile(samples, 0.5) : undefined;
  }

  add(key: Key, sample: number): void {
    if (!Number.isFinite(sample)) throw new Error(`No figure came for ${key.join(" ")}.`);
    const rounded = Number(sample.toPrecision(5));
    const figure = this.get(...key);
    if (figure) figure.samples.push(rounded);
    else this.figures.push({ key, samples: [rounded] });
  }

  markAbsent(key: Key, absent: Figure["absent"]): void {
    const figure = this.get(...key);
    if (figure) Object.assign(figure, { samples: [], absent });
    else this.figures.push({ key, samples: [], absent });
  }
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what} gave ${actual}, not ${expected}.`);
}
