import type { RowChanges } from "../rows.js";

/** The row of each copy that says which write it has got to. */
export const STAMP_ROW = "stamp";

/** In place of the header, in a copy whose erasing has begun. */
export const ERASED_HEADER = "erased";

export interface Stamp {
  /** Is new whenever all rows are replaced. Rows of two generations are never mixed. */
  generation: string;
  /** Rises with every write, across generations. */
  revision: number;
  /** Names the write. Two copies with one token hold the same. */
  token: string;
  /** The revision that last wrote each of the rows that nothing else vouches for. */
  latest: Record<string, number>;
  /** The generation that a vault of format 1 was taken over as. */
  adopted?: string;
  /** Set while the files of a copy may still hold the generation before. */
  isUnerased?: boolean;
}

/** The write that a copy must have reached to pass for the vault. It may be stored as its revision alone. */
export interface Floor {
  revision: number;
  token?: string;
}

export interface WriteCondition {
  /** The token of the stamp that the copy must hold, or undefined if it must hold none. */
  over: string | undefined;
  /** Whether every other row goes. */
  replaceAll?: boolean;
}

/** One of the stores that each hold the whole vault. Failures are `LoginsError`s. */
export interface Copy {
  /** Is called when the connection has ended, after which the data may be gone. */
  onLost?: () => void;
  /** A missing row is `undefined`, and an unreadable one `null`. */
  read(names: string[]): Promise<unknown[]>;
  keys(): Promise<string[]>;
  /** One durable transaction. False, with nothing written, if the condition does not hold inside it. */
  write(changes: RowChanges, condition: WriteCondition): Promise<boolean>;
  /** Removes the store with its files. */
  erase(): Promise<void>;
}

/** The token in what is stored as a stamp, whether or not that is whole. */
export function storedToken(stored: unknown): string | undefined {
  return (stored as { row?: Partial<Stamp> } | undefined)?.row?.token;
}
