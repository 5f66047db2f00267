import type { ImportReport, ImportRow } from "webext-logins";
import type { ReadResult } from "webext-logins/transfer";
import { titleOf } from "../../shared/titles.js";

export type Outcome = ImportRow["result"] | "skipped";

/** What became, or would become, of one entry of a file. It holds no password. */
export interface ReportRow {
  row: number;
  site: string;
  username: string;
  outcome: Outcome;
  reason?: string;
  /** The login that was added, or the one that the row met. */
  id?: string;
}

export const PROBLEMS: Outcome[] = ["conflict", "invalid", "skipped"];

function rank({ outcome }: ReportRow): number {
  if (PROBLEMS.includes(outcome)) return 0;
  return outcome === "updated" ? 1 : 2;
}

/** Every entry of the file, with those that need a look first. */
export function reportRows({ logins, rows, skipped }: ReadResult, report: ImportReport): ReportRow[] {
  return [
    ...skipped.map(({ row, title = "", reason }): ReportRow => ({
      row,
      site: title,
      username: "",
      outcome: "skipped",
      reason,
    })),
    ...report.rows.map(({ result, error, id }, index): ReportRow => {
      const login = logins[index]!;
      return {
        row: rows[index]!,
        site: titleOf(login),
        username: login.username,
        outcome: result,
        reason: error?.message,
        id,
      };
    }),
  ].sort((a, b) => rank(a) - rank(b) || a.row - b.row);
}

export function countOf(rows: ReportRow[], ...outcomes: Outcome[]): number {
  return rows.filter(({ outcome }) => outcomes.includes(outcome)).length;
}

export function addedIds(rows: ReportRow[]): string[] {
  return rows.filter(({ outcome }) => outcome === "added").map(({ id }) => id!);
}
