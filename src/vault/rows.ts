/** A write: a row for each name, or `undefined` to delete it. */
export type RowChanges = Map<string, unknown>;

/** Durable storage for the vault's rows. Failures are `LoginsError`s. */
export interface Rows {
  /** How many whole, current copies there are, as far as is known. */
  readonly copies: number;
  /** The best version of each row. One that is damaged everywhere reads as `undefined`. */
  read(names: string[]): Promise<unknown[]>;
  /** Quicker, for a caller that checks each row itself and turns to `read` for one that fails. */
  readUnchecked(names: string[]): Promise<unknown[]>;
  keys(): Promise<string[]>;
  /** Writes all of it or none, and settles once it is on disk. It fails if another writer came first. */
  write(changes: RowChanges): Promise<void>;
  /** Puts these rows in place of all others, as one write, and erases the files that held those. */
  replace(rows: RowChanges): Promise<void>;
  /** Erases everything, even from storage that cannot be opened. */
  destroy(): Promise<void>;
  /** Compares every row of every copy, unless that has been done, and repairs what it can. */
  check(): Promise<void>;
}

/** One named value, outside the vault. */
export interface Slot<Value> {
  get(): Promise<Value | undefined>;
  set(value: Value | undefined): Promise<void>;
}
