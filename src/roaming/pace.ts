/** Between the writes that nobody waits for. */
const BACKGROUND_GAP = 10_000;
const BURST = 40;
const REFILL = 5_000;

/**
 * Spaces the writes to `storage.sync`, of which Chromium allows 120 a minute and 1,800 an hour. One write here is a
 * `set` and a `remove`. That makes at most 720 an hour in the background, and 104 a minute or 1,520 an hour in all.
 * Nothing is stored, since a background is stopped only after a pause that is longer than these.
 */
export class Pace {
  #lastWrite = -Infinity;
  /** When the writes so far will have been paid for, at one for each `REFILL`. */
  #paidAt = -Infinity;

  /** How long the next write must wait. */
  delay({ isAwaited }: { isAwaited: boolean }): number {
    const forBurst = this.#paidAt - (BURST - 1) * REFILL;
    const forGap = isAwaited ? -Infinity : this.#lastWrite + BACKGROUND_GAP;
    return Math.max(0, Math.max(forBurst, forGap) - performance.now());
  }

  noteWrite(): void {
    this.#lastWrite = performance.now();
    this.#paidAt = Math.max(this.#paidAt, this.#lastWrite) + REFILL;
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
