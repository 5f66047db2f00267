/** A write: a row for each key, or `undefined` to delete it. */
export type RowChanges = Map<string, unknown>;

/** Durable storage for the vault's rows. Failures are `LoginsError`s. */
export interface Rows {
  read(keys: string[]): Promise<unknown[]>;
  keys(): Promise<string[]>;
  /** Writes all of it or none, and settles once it is on disk. With `replaceAll`, every other row goes. */
  write(changes: RowChanges, replaceAll?: boolean): Promise<void>;
  /** Removes everything, even from storage that cannot be opened. */
  destroy(): Promise<void>;
}

/** One named value in `storage.local` or `storage.session`. */
export interface Slot<Value> {
  get(): Promise<Value | undefined>;
  set(value: Value | undefined): Promise<void>;
}
