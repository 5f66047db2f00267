import type { LoginInput } from "../logins/types.js";

/** A login that passes the API's checks. What its source does not say, such as an id or a time, is left out. */
export interface ImportedLogin extends LoginInput {
  origin: string;
  formActionOrigin: string | null;
  httpRealm: string | null;
}

export interface SkippedEntry {
  /** Counted from 1: the row as a spreadsheet shows it in CSV, the place among the entries in other formats. */
  row: number;
  /** A sentence that never holds a secret. */
  reason: string;
  /** The entry's name, or else its site, if it has either. */
  title?: string;
}

export interface ReadResult {
  /** Such as `"chrome-csv"` or `"1pux"`. */
  format: string;
  /** Ready for `browser.logins.import`. */
  logins: ImportedLogin[];
  /** The row that each of `logins` came from. An entry with several sites gives several logins. */
  rows: number[];
  /** The entries that were left out. */
  skipped: SkippedEntry[];
  /** What was dropped or is in doubt in the entries that were read. */
  warnings: string[];
}

export interface ReadOptions {
  /** Turns `&amp;`, `&lt;` and `&gt;` in usernames and passwords back into `&`, `<` and `>`, for old LastPass files. */
  decodeHtml?: boolean;
}

export type WriteFormat = "json" | "csv";

export interface WriteOptions {
  /** Writes CSV even if a spreadsheet would run a cell as a formula. */
  exact?: boolean;
}
