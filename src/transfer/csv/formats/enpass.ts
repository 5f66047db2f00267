import { looksLikeAddress } from "../../sites.js";
import { columnKey, COLUMNS, isColumnName } from "../columns.js";
import type { Dialect } from "../dialect.js";
import { fillFromLabels, inPairs } from "../labels.js";
import type { Cell } from "../rows.js";

// A row is a title, then a label before each value, and perhaps a note. A star marks a secret's label.

export const ENPASS_HEADER = ["Title", "Fields"];
const LOGIN_LABELS = [...COLUMNS.url, ...COLUMNS.username, ...COLUMNS.password];
const USUAL_LABELS = [...LOGIN_LABELS, ...COLUMNS.totp, "phonenumber", "securityquestion", "securityanswer"];

export const enpass: Dialect = {
  format: "enpass-csv",
  marks: "",
  tail: "fields",
  findsPassword: true,
  complete(entry, { tail }) {
    const pairs = inPairs(tail);
    // A spreadsheet pads the rows, after which a note looks like a label with no value.
    const last = pairs.findLast(({ name, value }) => name || value);
    if (last && !last.value && !USUAL_LABELS.includes(columnKey(last.name))) entry.dropped = { notes: last.name };
    fillFromLabels(entry, pairs);
  },
};

/** Enpass 5 starts its file with a row that only sketches the layout. */
export function isEnpassLegend(cells: Cell[]): boolean {
  return cells.slice(0, 3).map(columnKey).join() === "title,field,value";
}

/** Whether a row has a login's labels with values after them, where a header would have more names. */
export function looksLikeEnpass(cells: Cell[]): boolean {
  const pairs = inPairs(cells.slice(1));
  const labelled = (keys: string[]): typeof pairs => pairs.filter(({ name }) => keys.includes(columnKey(name)));
  const passwords = labelled(COLUMNS.password);
  if (!passwords.length) return false;
  if (labelled(COLUMNS.url).some(({ value }) => looksLikeAddress(value))) return true;
  const hasNameForValue = [cells[0], ...pairs.map(({ value }) => value)].some((cell) =>
    LOGIN_LABELS.includes(columnKey(cell)),
  );
  return !hasNameForValue && labelled(LOGIN_LABELS).length > 2 && passwords[0]!.name.startsWith("*");
}

/**
 * Whether a row has labels for a password and a URL where Enpass has them, and no column's name where it has values.
 * A header with unusual names can have this shape too.
 */
export function hasEnpassShape(cells: Cell[]): boolean {
  const hasLabel = (keys: string[]): boolean =>
    cells.some((cell, place) => place % 2 === 1 && place + 1 < cells.length && keys.includes(columnKey(cell)));
  return (
    hasLabel(COLUMNS.password) &&
    hasLabel(COLUMNS.url) &&
    !cells.some((cell, place) => place % 2 === 0 && isColumnName(cell))
  );
}
