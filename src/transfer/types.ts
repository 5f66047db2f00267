import type { LoginInput } from "../logins/types.js";

/** A login that passes the API's checks. What its source does not say, such as an id or a time, is left out. */
export interface ImportedLogin extends LoginInput {
  origin: string;
  formActionOrigin: string | null;
  httpRealm: string | null;
}

/** An entry of a file that could not become a login. */
export interface SkippedEntry {
  /** Counted from 1: the row as a spreadsheet shows it in CSV, the place among the entries in other formats. */
  row: number;
  /** A sentence that never holds a secret. */
  reason: string;
  /** The entry's name, or else its site, if it has either. */
  title?: string;
}

/** What `readLogins` found in a file. */
export interface ReadResult {
  /** Such as `"chrome-csv"` or `"1pux"`. */
  format: string;
  /** Ready for `browser.logins.import`. */
  logins: ImportedLogin[];
  /** The row that each of `logins` came from. An entry with several sites gives several logins. */
  rows: number[];
  /** The entries that were left out. */
  skipped: SkippedEntry[];
  /** What was dropped or is in doubt in the entries that were read. Keep the file while this or `skipped` has any. */
  warnings: string[];
}

/** The options of `readLogins`. */
export interface ReadOptions {
  /** Turns `&amp;`, `&lt;` and `&gt;` in usernames and passwords back into `&`, `<` and `>`, for old LastPass files. */
  decodeHtml?: boolean;
  /** Says which column of a CSV file is which. What it leaves out is told from the header. Other formats ignore it. */
  columns?: ColumnChoice;
}

/** Each is a column's name in the header, or its number, counted from 1. */
export interface ColumnChoice {
  url?: string | number;
  /** Null if the table has no usernames. */
  username?: string | number | null;
  password?: string | number;
}

/** The columns of a CSV file, for a user to choose from. */
export interface TableColumns {
  /** In the file's order. `name` is from the header, if there is one. `site` is the origin of the first URL below it. */
  columns: { name?: string; site?: string }[];
  /** The numbers of the columns that `readLogins` takes unless it is told otherwise. */
  found: { url?: number; username?: number; password?: number };
}

/** A file that is read in parts, so that an archive's attachments are never loaded. */
export interface ByteSource {
  size: number;
  /** Gives the bytes from `start` up to, but without, `end`. */
  read(start: number, end: number): Uint8Array;
}

/** `"json"` keeps everything. `"csv"` is Firefox's format. */
export type WriteFormat = "json" | "csv";

/** The options of `writeLogins`. */
export interface WriteOptions {
  /** Writes CSV even if a spreadsheet would run a cell as a formula. */
  exact?: boolean;
}
