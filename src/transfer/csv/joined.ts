import { unsupported } from "../refusals.js";
import { looksLikeAddress } from "../sites.js";
import type { ColumnChoice } from "../types.js";
import { columnKey, COLUMNS, isColumnName } from "./columns.js";
import { enpass, ENPASS_HEADER, hasEnpassShape, looksLikeEnpass } from "./formats/enpass.js";
import type { Cell } from "./rows.js";
import { holdsData } from "./sample.js";
import { MAIN_FIELDS, Table } from "./table.js";

// Files that were joined: the rows of one must not be read by the header of another.

/** Zoho Vault's own format has its passwords in `secretdata`. */
const PASSWORD_KEYS = new Set([...COLUMNS.password, "secretdata"]);

interface Line {
  number: number;
  cells: Cell[];
}

export function cannotReadJoined(row: number): Error {
  return unsupported(
    `Row ${row} starts another table, which cannot be read with the first. Import each as a file of its own.`,
  );
}

/** A quick test, as it runs on every row. */
function mayBeHeader(cells: Cell[], current: Table, { password }: ColumnChoice): boolean {
  if (current.dialect === enpass) return cells.every((cell, place) => place % 2 === 1 || isColumnName(cell));
  if (looksLikeAddress(cells[current.placeOf("url")!])) return false;
  const chosen = typeof password === "string" ? columnKey(password) : undefined;
  return cells.map(columnKey).some((key) => PASSWORD_KEYS.has(key) || key === chosen);
}

function readHeader({ number, cells }: Line, current: Table, columns: ColumnChoice): Table | undefined {
  if (!mayBeHeader(cells, current, columns) || holdsData(cells)) return undefined;
  const names = Object.entries(columns).filter(([, column]) => typeof column !== "number");
  const named = new Table(cells, { columns: Object.fromEntries(names) });
  const lacksName = MAIN_FIELDS.some((field) => typeof columns[field] === "string" && !named.has(field));
  const table = lacksName ? new Table(cells) : named;
  const moved = MAIN_FIELDS.filter((field) => table.placeOf(field) !== current.placeOf(field));

  if (!table.isComplete) {
    // With the password's column under another name, reading on would store the wrong value.
    const isRenamed = moved.includes("password") && isColumnName(cells[current.placeOf("password") ?? -1]);
    if (isRenamed && table.has("username") && table.has("password")) throw cannotReadJoined(number);
    return undefined;
  }
  // "Website,admin,password" is a login with a placeholder for its URL.
  if (!table.has("username") && moved.join() === "username") return undefined;
  // The user's numbers were meant for the first table.
  if (moved.some((field) => typeof columns[field] === "number")) throw cannotReadJoined(number);
  return table;
}

/** The table that starts at this row, if one does: at a header, or at an Enpass row, which needs none. */
export function findNextTable(line: Line, current: Table, columns: ColumnChoice): Table | undefined {
  const mayTurnToEnpass = current.dialect !== enpass && !Object.keys(columns).length;
  if (!mayTurnToEnpass) return readHeader(line, current, columns);
  const isShaped = hasEnpassShape(line.cells);
  const table = isShaped ? undefined : readHeader(line, current, columns);
  if (table) return table;
  return isShaped || looksLikeEnpass(line.cells) ? new Table(ENPASS_HEADER, { dialect: enpass }) : undefined;
}
