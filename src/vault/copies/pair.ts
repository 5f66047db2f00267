import { interruptedError, secondWriterError } from "../errors.js";
import { HEADER_ROW } from "../header.js";
import { FIRST_LOGINS_ROW, HEAD_ROW, JOURNAL_ROW } from "../row-names.js";
import type { RowChanges, Rows, Slot } from "../rows.js";
import { compareRows, newestStamp } from "./compare.js";
import type { Copy, Floor, Stamp } from "./copy.js";
import { contentOf, wrap } from "./envelope.js";
import { allEnvelopes, repair } from "./repair.js";
import { replaceRows } from "./replace.js";
import { Side } from "./side.js";
import { isBelow, nextStamp } from "./stamps.js";

/** A write of more than a row or two spans blocks of Chromium's log, which a crash can tear. */
const MAX_PARALLEL_ROWS = 2;
const FIRST_RETRY = 1000;
const LAST_RETRY = 300_000;

export interface PairOptions {
  copies: [Copy, Copy];
  /** A write that only one copy took. It keeps the other from ever passing for current. */
  floor: Slot<Floor | number>;
  /** Whether this profile is known to have had a vault. */
  hadVault(): Promise<boolean>;
  /** What was read before may no longer be what is stored. */
  onLost?(): void;
  /** `copies` may have changed. */
  onChange?(): void;
}

/** Rows in two stores that fail apart. Either is enough to read and write, and each is repaired from the other. */
export class CopyPair implements Rows {
  copies = 2;
  readonly #options: PairOptions;
  readonly #sides: Side[];
  #isOpen = false;
  /** Undefined while nothing is stored. */
  #stamp?: Stamp;
  #isChecked = false;
  #hasFloor = false;
  #queue: Promise<unknown> = Promise.resolve();
  #retryDelay = 0;
  #isRetryPlanned = false;

  constructor(options: PairOptions) {
    this.#options = options;
    const [main, spare] = options.copies;
    // A page is read from the spare only if the main copy fails it.
    this.#sides = [new Side(main, [FIRST_LOGINS_ROW]), new Side(spare)];
    for (const side of this.#sides) {
      side.copy.onLost = () => {
        side.fail(interruptedError());
        this.#review();
      };
    }
  }

  read(names: string[]): Promise<unknown[]> {
    return this.#use(async () => {
      const stamp = this.#stamp;
      if (!stamp) return names.map(() => undefined);
      const compared = await compareRows(this.#sides, names, stamp);
      for (const side of compared.flatMap(({ lacking }) => lacking)) side.isWhole = false;
      return compared.map(({ best, isLost }) => (isLost ? undefined : best!.row));
    });
  }

  readUnchecked(names: string[]): Promise<unknown[]> {
    return this.#use(async () => {
      const stored = await this.#current[0]?.read(names);
      return names.map((_, index) => contentOf(stored?.[index]));
    });
  }

  keys(): Promise<string[]> {
    return this.#use(() => this.#keys());
  }

  write(changes: RowChanges): Promise<void> {
    return this.#use(async () => {
      // A copy that is merely behind is brought up first, so that this write is in both.
      if (this.#current.length < 2 && !this.#retryDelay) await this.#repair();
      await this.#commit(changes, { isNewGeneration: !this.#stamp });
    });
  }

  replace(rows: RowChanges): Promise<void> {
    return this.#use(async () => {
      await this.#repair();
      const isEmpty = (await this.#keys()).length === 0;
      await (isEmpty ? this.#commit(rows, { isNewGeneration: true }) : this.#replace(rows));
    });
  }

  destroy(): Promise<void> {
    return this.#enqueue(async () => {
      // What cannot be opened must go too.
      await this.#open().catch(() => {});
      this.#isOpen = true;
      await this.#replace(new Map());
    });
  }

  check(): Promise<void> {
    return this.#use(async () => {
      if (!this.#isChecked || !this.#isSound) await this.#repair();
    });
  }

  get #current(): Side[] {
    return this.#sides.filter((side) => side.isCurrent);
  }

  get #isSound(): boolean {
    return this.#sides.every((side) => side.isSound) && !this.#stamp?.isUnerased;
  }

  #enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work).finally(() => this.#review());
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Runs work on the open pair. Its result counts only if a copy has stayed current all through. */
  #use<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#enqueue(async () => {
      if (!this.#isOpen) await this.#open();
      const result = await work();
      this.#requireCurrent();
      return result;
    });
  }

  #requireCurrent(): void {
    if (!this.#current.length) throw this.#sides.find((side) => side.failure)?.failure ?? secondWriterError();
  }

  async #open(): Promise<void> {
    const sides = this.#sides;
    this.#abandon();
    this.#hasFloor = false;
    await Promise.all(sides.map((side) => side.inspect()));
    const failure = sides.find((side) => side.failure)?.failure;
    const isInStep = !failure && sides[0]!.stamp?.token === sides[1]!.stamp?.token;
    const floor = isInStep ? undefined : await this.#readFloor();
    const stamp = newestStamp(sides, floor);
    this.#stamp = stamp;
    const current = sides.filter((side) => !side.failure && side.stamp?.token === stamp?.token);
    if (!isInStep) {
      const isBehind = stamp ? floor && isBelow(stamp, floor) : await this.#options.hadVault();
      if (failure && (isBehind || current.every((side) => side.isHalfErased))) throw failure;
      // The copy with the last writes is gone. What is left reads as damaged, and not as all there is.
      if (stamp && isBehind) {
        const { revision } = floor!;
        this.#stamp = { ...stamp, revision, latest: { [JOURNAL_ROW]: revision } };
      }
    }
    for (const side of current) {
      side.isCurrent = true;
      side.isWhole = true;
    }
    this.#isOpen = true;
    this.#isChecked = false;
  }

  async #keys(): Promise<string[]> {
    const names = await Promise.all(this.#current.map((side) => side.keys()));
    return [...new Set(names.flat())];
  }

  async #prepare(
    rows: RowChanges,
    { isNewGeneration }: { isNewGeneration: boolean },
  ): Promise<{ stamp: Stamp; envelopes: RowChanges }> {
    const written = [HEADER_ROW, HEAD_ROW, JOURNAL_ROW].filter((name) => rows.get(name) !== undefined);
    const stamp = nextStamp(this.#stamp, { written, isNewGeneration, isAlone: this.#current.length < 2 });
    const envelopes: RowChanges = new Map();
    for (const [name, row] of rows) envelopes.set(name, row === undefined ? row : await wrap(name, row, stamp));
    return { stamp, envelopes };
  }

  async #commit(changes: RowChanges, { isNewGeneration }: { isNewGeneration: boolean }): Promise<void> {
    const { stamp, envelopes } = await this.#prepare(changes, { isNewGeneration });
    const targets = this.#current;
    const write = (side: Side): Promise<boolean> => side.write(envelopes, stamp);
    if (changes.size <= MAX_PARALLEL_ROWS) await Promise.all(targets.map(write));
    // In turn, so that one crash cannot tear both logs.
    else for (const side of targets) await write(side);

    for (const side of targets.filter(({ isCurrent, failure }) => !isCurrent && !failure)) {
      await side.inspect();
      side.isCurrent = !side.failure && side.stamp?.token === stamp.token;
      if (!side.isCurrent) this.#refuseIfAhead(side);
    }
    await this.#accept(stamp);
  }

  async #replace(rows: RowChanges): Promise<void> {
    const { stamp, envelopes } = await this.#prepare(rows, { isNewGeneration: true });
    try {
      await replaceRows(this.#sides, envelopes, stamp);
    } catch (error) {
      // One copy may have the new generation and the other the old, so they are compared afresh.
      this.#abandon();
      throw error ?? secondWriterError();
    }
    await this.#accept({ ...stamp, isUnerased: this.#current.some((side) => side.stamp?.isUnerased) });
    await this.#clearFloor();
  }

  async #accept(stamp: Stamp): Promise<void> {
    this.#requireCurrent();
    this.#stamp = stamp;
    if (this.#current.length === 2 || this.#hasFloor) return;
    const { revision, token } = stamp;
    await this.#options.floor.set({ revision, token }).then(() => (this.#hasFloor = true), console.warn);
  }

  /** A copy that has gone back is one to repair. One that has moved on was written by someone else. */
  #refuseIfAhead(side: Side): void {
    if (side.failure || !side.stamp || side.stamp.revision <= (this.#stamp?.revision ?? -1)) return;
    this.#abandon();
    throw secondWriterError();
  }

  #abandon(): void {
    for (const side of this.#sides) side.isCurrent = false;
  }

  /** Finds out afresh which copies have the last write. */
  async #inspect(): Promise<void> {
    await Promise.all(this.#sides.map((side) => side.inspect()));
    for (const side of this.#sides) {
      side.isCurrent = !side.failure && side.stamp?.token === this.#stamp?.token;
      if (!side.isCurrent) this.#refuseIfAhead(side);
    }
  }

  async #eraseOldFiles(stamp: Stamp): Promise<void> {
    const envelopes = [...(await allEnvelopes(this.#sides, stamp))];
    if (this.#current.length < 2) return;
    const rows = new Map(envelopes.map(([name, row]) => [name, contentOf(row)]));
    // A copy that still refuses must not keep the vault from being used.
    await this.#replace(rows).catch(() => this.#inspect());
  }

  async #repair(): Promise<void> {
    await this.#inspect();
    const stamp = this.#stamp;
    const isComplete = stamp && (await repair(this.#sides, stamp));
    this.#requireCurrent();
    // In a new generation, a stale row would pass for current.
    if (isComplete && stamp.isUnerased && this.#sides.every((side) => side.isSound)) await this.#eraseOldFiles(stamp);
    this.#isChecked = true;
    await this.#clearFloor();
    this.#retryDelay = this.#isSound ? 0 : Math.min(this.#retryDelay * 2 || FIRST_RETRY, LAST_RETRY);
  }

  async #readFloor(): Promise<Floor | undefined> {
    const floor = await this.#options.floor.get().catch(() => undefined);
    return typeof floor === "number" ? { revision: floor } : floor;
  }

  /** Once both copies have every write. */
  async #clearFloor(): Promise<void> {
    if (this.#current.length < 2) return;
    this.#hasFloor = false;
    if (await this.#readFloor()) await this.#options.floor.set(undefined).catch(console.warn);
  }

  /** Counts the copies after any work or loss, and plans a repair if one is needed. */
  #review(): void {
    if (!this.#isOpen) return;
    if (!this.#current.length) {
      this.#isOpen = false;
      return this.#options.onLost?.();
    }
    if (!this.#isSound && !this.#isRetryPlanned) {
      this.#isRetryPlanned = true;
      setTimeout(() => {
        this.#isRetryPlanned = false;
        this.check().catch(console.warn);
      }, this.#retryDelay);
    }
    const whole = this.#sides.filter((side) => side.isSound).length;
    const copies = this.#stamp?.isUnerased ? Math.min(whole, 1) : whole;
    if (copies === this.copies) return;
    this.copies = copies;
    this.#options.onChange?.();
  }
}
