import { invalid } from "../../logins/errors.js";
import type { Collector } from "../collector.js";
import { EXPORT_AGAIN, unsupported } from "../refusals.js";
import { looksLikeAddress } from "../sites.js";
import type { ColumnChoice, TableColumns } from "../types.js";
import { enpass } from "./formats/enpass.js";
import { hasPercentEscapes, isExporterLine, looksEscaped, undoPercentEscapes } from "./formats/password-exporter.js";
import { cannotReadJoined, findNextTable } from "./joined.js";
import { findLayout, type Layout } from "./layout.js";
import { readRows, type Cell, type Row, type Syntax } from "./rows.js";
import { firstSite } from "./sample.js";
import { MAIN_FIELDS, type Table } from "./table.js";

/** Each costs time, and does not count as an entry. */
const MAX_TABLES = 1000;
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

/** Only a plain title goes without a word. Two cells, a stray quote or other separators may be a title or a login. */
function reportAboveHeader({ number, cells }: Row, collector: Collector): void {
  const values = cells?.filter((cell) => cell?.trim()) ?? [];
  const first = values[0] ?? "";
  if (isExporterLine(first)) return;
  if (values.length > 2 || (values.length === 2 && values.some(looksLikeAddress))) {
    collector.skip(number, "It is above the header row.");
  } else if (values.length !== 1 || first.split(/[,;\t|]/, 3).length > 2) {
    collector.warn("Text above the header row is not imported", number);
  }
}

function warnOfHeader(table: Table, columns: ColumnChoice, collector: Collector): void {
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
  const { headerRow } = layout;
  const syntax = syntaxOf(text, layout);
  let { table } = layout;
  let tableCount = 1;
  /** The number of the latest header, until a row is found below it. */
  let bareHeader = headerRow;
  if (layout.warning) collector.warn(layout.warning);
  warnOfHeader(table, columns, collector);

  function warnOfBareHeader(): void {
    if (bareHeader) collector.warn("A header has no rows below it", bareHeader);
  }

  function startTable(number: number, next: Table): void {
    // Escapes are undone in the whole file or not at all.
    const hasEscapes = isEscaped || syntax.backslashEscapes || next.dialect.backslashEscapes;
    if (++tableCount > MAX_TABLES || (hasEscapes && next.dialect !== table.dialect)) throw cannotReadJoined(number);
    warnOfBareHeader();
    table = next;
    bareHeader = number;
    collector.warn("Another table starts within the file, and is read by its own columns", number);
    warnOfHeader(table, columns, collector);
  }

  /** Whether a row is a header, and so no entry. It moves on to any table that the row starts. */
  function passHeader(number: number, cells: Cell[]): boolean {
    if (table.isHeader(cells)) return true;
    const next = findNextTable({ number, cells }, table, columns);
    if (next) startTable(number, next);
    return next !== undefined && next.dialect !== enpass;
  }

  function addRow(number: number, cells: Cell[]): void {
    const entry = table.toEntry(isEscaped ? cells.map(undoPercentEscapes) : cells);
    collector.add(number, entry);
    if (table.hasValueAfterPassword(cells)) {
      collector.warn(
        "A column with no name follows the password. Check that a separator did not cut it in two",
        number,
      );
    }
    const mayBeEscaped = !isEscaped && table.dialect.format === "password-exporter-csv";
    if (mayBeEscaped && [entry.username, entry.password].some((value) => looksEscaped(text, value))) {
      collector.warn(
        "Escapes such as %26 are kept as they are, as the file lacks Password Exporter's first line",
        number,
      );
    }
  }

  for (const row of readRows(text, syntax)) {
    const { number, cells, wasPadded } = row;
    if (number < headerRow) reportAboveHeader(row, collector);
    if (number <= headerRow || (cells && passHeader(number, cells))) continue;
    bareHeader = 0;
    if (!cells) {
      collector.skip(number, "A quote is not closed, or has text after it.");
    } else if (table.overflows(cells)) {
      // The password may be the value that was cut in two.
      collector.skip(
        number,
        "It has more cells than the table has columns. Put quotes around a value that holds the separator.",
      );
    } else {
      addRow(number, cells);
      if (wasPadded && !syntax.spacing)
        collector.warn("The spaces after separators are not read as part of the values", number);
    }
  }
  warnOfBareHeader();
  return layout.table.dialect.format;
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
