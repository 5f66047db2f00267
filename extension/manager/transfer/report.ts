import type { ImportReport, ImportRow } from "webext-logins";
import type { ReadResult } from "webext-logins/transfer";
import { titleOf } from "../../shared/entries.js";

export type Outcome = ImportRow["result"] | "skipped";

/** What became, or would become, of one entry of a file. It holds no password. */
export interface ReportRow {
  row: number;
  site: string;
  username: string;
  outcome: Outcome;
  reason?: string;
}

export const PROBLEMS: Outcome[] = ["conflict", "invalid", "skipped"];

/** Every entry of the file, with those that need a look first. */
export function reportRows({ logins, rows, skipped }: ReadResult, report: ImportReport): ReportRow[] {
  const rank = ({ outcome }: ReportRow): number => (PROBLEMS.includes(outcome) ? 0 : outcome === "updated" ? 1 : 2);
  return [
    ...skipped.map(({ row, title = "", reason }): ReportRow => ({
      row,
      site: title,
      username: "",
      outcome: "skipped",
      reason,
    })),
    ...report.rows.map(({ result, error }, index): ReportRow => {
      const login = logins[index]!;
      return {
        row: rows[index]!,
        site: titleOf(login),
        username: login.username,
        outcome: result,
        reason: error?.message,
      };
    }),
  ].sort((a, b) => rank(a) - rank(b) || a.row - b.row);
}

export function countOf(rows: ReportRow[], ...outcomes: Outcome[]): number {
  return rows.reduce((count, { outcome }) => count + Number(outcomes.includes(outcome)), 0);
}
