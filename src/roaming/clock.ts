/** One moment of one device. Ticks are ordered only within a device. */
export type Dot = [device: string, tick: number];

type Span = [first: number, last: number];

/**
 * The edits that one version of a login has seen: for each device, spans of ticks in rising order.
 * A single counter would do if a device's past were one line. A copied or restored profile makes it fork, and the gaps
 * between spans are what tells the branches apart.
 */
export type Clock = Record<string, Span[]>;

/** Older spans are joined into one that starts at 0, so a branch is told apart for this many runs. */
const MAX_SPANS = 12;
const TICKS_PER_SECOND = 1_000_000;

function holds(clock: Clock, device: string, [first, last]: Span): boolean {
  return clock[device]?.some((span) => span[0] <= first && last <= span[1]) ?? false;
}

export function hasSeen(clock: Clock, [device, tick]: Dot): boolean {
  return holds(clock, device, [tick, tick]);
}

/** Whether `clock` has seen every edit that `other` has. */
export function covers(clock: Clock, other: Clock): boolean {
  return Object.entries(other).every(([device, spans]) => spans.every((span) => holds(clock, device, span)));
}

export function sameClock(a: Clock, b: Clock): boolean {
  return covers(a, b) && covers(b, a);
}

function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const [first, last] of spans.sort((a, b) => a[0] - b[0])) {
    const previous = joined.at(-1);
    if (previous && first <= previous[1]) previous[1] = Math.max(previous[1], last);
    else joined.push([first, last]);
  }
  const kept = joined.slice(-MAX_SPANS);
  if (kept.length < joined.length) kept[0]![0] = 0;
  return kept;
}

export function joinClocks(a: Clock, b: Clock): Clock {
  const joined: Clock = {};
  for (const device of Object.keys({ ...a, ...b }).sort()) {
    joined[device] = joinSpans([...(a[device] ?? []), ...(b[device] ?? [])]);
  }
  return joined;
}

/** Numbers the edits of one run of the background. Each run starts at a random tick, and so makes a span of its own. */
export class Ticker {
  #first = 0;
  #tick = 0;

  /** Moves on. The edits that are recorded until the next step share a tick, which compresses well. */
  step(): void {
    if (this.#first) this.#tick++;
    else this.#startAfter(0);
  }

  /** Gives `clock` with one more edit by `device`, and that edit's dot. */
  record(clock: Clock, device: string): { clock: Clock; dot: Dot } {
    const [first, last] = clock[device]?.at(-1) ?? [0, 0];
    if (last === this.#tick) this.#tick++;
    if (last > this.#tick) this.#startAfter(last);
    const span: Span = [first >= this.#first ? first : this.#tick, this.#tick];
    return { clock: joinClocks(clock, { [device]: [span] }), dot: [device, this.#tick] };
  }

  /** The time only keeps a restored profile clear of the ticks that it has forgotten. It orders nothing. */
  #startAfter(tick: number): void {
    const now = Math.floor(Date.now() / 1000) * TICKS_PER_SECOND;
    const [random] = crypto.getRandomValues(new Uint32Array(1));
    this.#first = Math.max(now, tick) + 1 + (random! % TICKS_PER_SECOND);
    this.#tick = this.#first;
  }
}
