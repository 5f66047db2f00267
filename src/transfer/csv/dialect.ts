import type { Entry } from "../entry.js";
import type { Cell } from "./rows.js";

/** One row, as a dialect sees it. */
export interface DialectRow {
  /** Gives a cell by its column's key, or "". */
  cell(key: string): string;
  /** The cells from the `tail` column on. */
  tail: Cell[];
}

/** How one program's CSV differs from a plain table. Lists of keys have spaces between them. */
export interface Dialect {
  format: string;
  /** The keys of the columns that mark a file as this dialect. */
  marks: string;
  /** The keys of further columns that `complete` reads. */
  reads?: string;
  /** The keys of columns that hold further usernames. Those for an email need not be listed. */
  otherUsernames?: string;
  /** The names of columns that the rows have after those in the header. */
  unnamed?: string[];
  /** The keys that the last column may have, if it runs on for any number of cells. */
  tail?: string;
  /** The password has no column: `complete` finds it. */
  findsPassword?: boolean;
  /** The `type` column tells logins from other items. */
  hasTypes?: boolean;
  /** The URL cell may list several. */
  listsUrls?: boolean;
  backslashEscapes?: boolean;
  /** It holds what a vault held: origins, and times in milliseconds. */
  isFromVault?: boolean;
  /** Adds to an entry what the usual columns do not say. */
  complete?(entry: Entry, row: DialectRow): void;
}
