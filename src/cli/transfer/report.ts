import type { ImportRow } from "../../logins/types.js";
import type { ImportedLogin, ReadResult } from "../../transfer/index.js";
import { say } from "../output.js";
import { count, oneLine } from "./terminal.js";

interface Display {
  showPasswords?: boolean;
}

export function describeLogin({ origin, username, httpRealm }: ImportedLogin): string {
  return oneLine(`${origin}  ${username || "(no username)"}${httpRealm ? `  (${httpRealm})` : ""}`);
}

function section(heading: string, lines: string[]): void {
  if (lines.length) say(`${heading}\n${lines.map((line) => `  ${oneLine(line)}`).join("\n")}`);
}

function printLeftOut({ skipped, warnings }: ReadResult): void {
  section(
    "Skipped:",
    skipped.map(({ row, title, reason }) => `row ${row}${title ? ` (${title})` : ""}: ${reason}`),
  );
  section("Warnings:", warnings);
}

export function printPreview(read: ReadResult, { showPasswords }: Display): void {
  section(
    "Logins:",
    read.logins.map((login) => describeLogin(login) + (showPasswords ? `  ${login.password}` : "")),
  );
  printLeftOut(read);
  say(
    `Found ${count(read.logins.length, "login")}, ${read.skipped.length} skipped. Nothing was imported: this is a dry run.`,
  );
}

function tally(results: ImportRow[]): Record<ImportRow["result"], number> {
  const totals = { added: 0, updated: 0, unchanged: 0, conflict: 0, invalid: 0 };
  for (const { result } of results) totals[result]++;
  return totals;
}

export function printSummary(read: ReadResult, results: ImportRow[], onConflict: string): void {
  printLeftOut(read);
  function rowsWith(wanted: ImportRow["result"]): string[] {
    return results.flatMap(({ result, error }, index) => {
      if (result !== wanted) return [];
      const row = `row ${read.rows[index]}: ${describeLogin(read.logins[index]!)}`;
      return error ? `${row}: ${error.message}` : row;
    });
  }
  const advice = onConflict === "skip" ? " (see --on-conflict)" : "";
  section(`Not imported, as the vault or an earlier row has another version${advice}:`, rowsWith("conflict"));
  section("Not valid:", rowsWith("invalid"));
  const { added, updated, unchanged, conflict, invalid } = tally(results);
  say(
    `${added} added, ${updated} updated, ${unchanged} unchanged, ${conflict} in conflict, ` +
      `${read.skipped.length + invalid} skipped.`,
  );
}

/** `say` writes control characters as \u escapes, which leaves JSON's meaning as it is. */
export function printJson(read: ReadResult, { showPasswords }: Display, results?: ImportRow[]): void {
  const { format, skipped, warnings } = read;
  const logins = showPasswords ? read.logins : read.logins.map(({ password, history, ...rest }) => rest);
  say(JSON.stringify({ format, logins, skipped, warnings, results, summary: results && tally(results) }, null, 2));
}
