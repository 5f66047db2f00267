import { invalid } from "../../logins/errors.js";
import type { Collector } from "../collector.js";
import { EXPORT_AGAIN, unsupported } from "../refusals.js";
import { looksLikeAddress } from "../sites.js";
import type { ColumnChoice, TableColumns } from "../types.js";
import { hasPercentEscapes, looksEscaped, undoPercentEscapes } from "./formats/password-exporter.js";
import { findLayout, type Layout } from "./layout.js";
import { readRows, type Cell, type Syntax } from "./rows.js";
import { firstSite } from "./sample.js";
import { MAIN_FIELDS, type Table } from "./table.js";

const SAY_WHICH = "or say which column is which, with --columns (columns)";
const UNKNOWN =
  `This is not a known export of logins. ${EXPORT_AGAIN} ` +
  `For a table, add a header row such as "url,username,password", ${SAY_WHICH}.`;

function checkChoice(table: Table, columns: ColumnChoice): void {
  const chosen = MAIN_FIELDS.filter((field) => columns[field] != null);
  const missing = chosen.find((field) => !table.has(field));
  if (missing)
    throw invalid("columns", `The file has no column ${JSON.stringify(columns[missing])} for the ${missing}.`);
  const places = new Set(chosen.map((field) => table.placeOf(field)));
  if (places.size < chosen.length)
    throw invalid("columns", "One column is chosen for two things. Choose one for each.");
}

/** The messages quote nothing from the file, where any cell may be a password. */
function requireLayout(text: string, columns: ColumnChoice): Layout {
  const layout = findLayout(text, columns);
  if (!layout) throw unsupported(UNKNOWN);
  const { table } = layout;
  checkChoice(table, columns);
  if (table.isComplete || table.dialect.findsPassword) return layout;
  if (!table.has("url") && !table.has("password")) throw unsupported(UNKNOWN);
  const missing = table.has("url") ? "password" : "url";
  throw unsupported(
    `This CSV file has no ${missing} column. Name that column "${missing}" in the header row, ${SAY_WHICH}.`,
  );
}

function countBrokenRows(text: string, syntax: Syntax): number {
  let count = 0;
  for (const { cells } of readRows(text, syntax)) if (!cells) count++;
  return count;
}

/** KeePass escapes with backslashes, but other programs write its header over ordinary CSV. */
function usesBackslashEscapes(text: string, syntax: Syntax): boolean {
  const advantage = countBrokenRows(text, syntax) - countBrokenRows(text, { ...syntax, backslashEscapes: true });
  return advantage ? advantage > 0 : !text.replace(/\\["\\]/g, "").includes("\\");
}

function spacingOfHeader(text: string, { headerRow, delimiter }: Layout): Syntax["spacing"] {
  for (const { number, cells, wasPadded } of readRows(text, { delimiter })) {
    if (number < headerRow) continue;
    if (number > headerRow || !wasPadded) return undefined;
    return cells?.some((cell) => cell && cell !== cell.trim()) ? "aligned" : "padded";
  }
  return undefined;
}

function syntaxOf(text: string, layout: Layout): Syntax {
  const syntax: Syntax = { delimiter: layout.delimiter, spacing: spacingOfHeader(text, layout) };
  syntax.backslashEscapes = layout.table.dialect.backslashEscapes && usesBackslashEscapes(text, syntax);
  return syntax;
}

function mayBeLogin(cells: Cell[] | null): boolean {
  return cells !== null && cells.filter(Boolean).length > 1 && cells.some(looksLikeAddress);
}

function warnOfHeader({ table, warning }: Layout, columns: ColumnChoice, collector: Collector): void {
  if (warning) collector.warn(warning);
  if (!table.has("username") && !table.dialect.findsPassword && columns.username !== null) {
    collector.warn('No column is named "username", so the logins have empty usernames');
  }
  for (const field of MAIN_FIELDS) {
    if (columns[field] === undefined && table.repeats(field)) {
      collector.warn(`There is more than one ${field} column, and only the first is read`);
    }
  }
}

/** Reads the rows into `collector`, and gives the format's name. */
export function readCsv(text: string, collector: Collector, columns: ColumnChoice = {}): string {
  const isEscaped = hasPercentEscapes(text);
  const layout = requireLayout(text, columns);
  const { table, headerRow } = layout;
  const syntax = syntaxOf(text, layout);
  const mayBeEscaped = !isEscaped && table.dialect.format === "password-exporter-csv";
  warnOfHeader(layout, columns, collector);

  function addRow(number: number, cells: Cell[]): void {
    const entry = table.toEntry(isEscaped ? cells.map(undoPercentEscapes) : cells);
    collector.add(number, entry);
    if (table.hasValueAfterPassword(cells)) {
      collector.warn(
        "A column with no name follows the password. Check that a separator did not cut it in two",
        number,
      );
    }
    if (mayBeEscaped && [entry.username, entry.password].some((value) => looksEscaped(text, value))) {
      collector.warn(
        "Escapes such as %26 are kept as they are, as the file lacks Password Exporter's first line",
        number,
      );
    }
  }

  for (const { number, cells, wasPadded } of readRows(text, syntax)) {
    if (number <= headerRow) {
      if (number < headerRow && mayBeLogin(cells)) collector.skip(number, "It is above the header row.");
    } else if (!cells) {
      collector.skip(number, "A quote is not closed, or has text after it.");
    } else if (table.overflows(cells)) {
      // The password may be the value that was cut in two.
      collector.skip(
        number,
        "It has more cells than the table has columns. Put quotes around a value that holds the separator.",
      );
    } else if (!table.isHeader(cells)) {
      addRow(number, cells);
      if (wasPadded && !syntax.spacing)
        collector.warn("The spaces after separators are not read as part of the values", number);
    }
  }
  return table.dialect.format;
}

/** Undefined unless the text is a table with a column for each value. */
export function describeCsv(text: string): TableColumns | undefined {
  hasPercentEscapes(text);
  const layout = findLayout(text);
  if (!layout || layout.table.dialect.findsPassword) return undefined;
  const { table, sample } = layout;
  const found: TableColumns["found"] = {};
  for (const field of MAIN_FIELDS) {
    const place = table.placeOf(field);
    if (place !== undefined) found[field] = place + 1;
  }
  const columns = table.names.map((name, place) => ({
    name: name.slice(0, 100) || undefined,
    site: place === table.placeOf("password") ? undefined : firstSite(sample, place),
  }));
  return { columns, found };
}
