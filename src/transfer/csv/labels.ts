import type { Entry, NamedValue } from "../entry.js";
import { splitStrayUrls } from "../sites.js";
import { columnKey, COLUMNS, EMAIL_COLUMNS } from "./columns.js";
import type { Cell } from "./rows.js";

// For the formats that write a label beside each value, in place of a header.

export interface Labelled {
  name: string;
  value: string;
}

/** Reads cells as label, value, label, value. */
export function inPairs(cells: Cell[]): Labelled[] {
  const pairs: Labelled[] = [];
  for (let place = 0; place < cells.length; place += 2) {
    pairs.push({ name: cells[place] ?? "", value: cells[place + 1] ?? "" });
  }
  return pairs;
}

/** The field whose label best says "password". It may be empty: another secret must not stand in for it. */
export function findPasswordField<Field>(fields: Field[], labelOf: (field: Field) => string): Field | undefined {
  const keys = fields.map((field) => columnKey(labelOf(field)));
  const best = COLUMNS.password.find((key) => keys.includes(key));
  return best === undefined ? undefined : fields[keys.indexOf(best)];
}

/** Gives each value the place in `entry` that its label names. The rest become custom fields. */
export function fillFromLabels(entry: Entry, values: Labelled[]): void {
  const usernames: string[] = [];
  const emails: string[] = [];
  const custom: NamedValue[] = [];
  const password = findPasswordField(values, ({ name }) => name);
  for (const field of values) {
    const { name, value } = field;
    if (!value) continue;
    const key = columnKey(name);
    if (COLUMNS.url.includes(key)) entry.urls.push(...splitStrayUrls(value));
    else if (field === password && !entry.password) entry.password = value;
    else if (EMAIL_COLUMNS.includes(key)) emails.push(value);
    else if (COLUMNS.username.includes(key)) usernames.push(value);
    else if (COLUMNS.totp.includes(key)) entry.dropped = { ...entry.dropped, totp: value };
    else custom.push({ name, value });
  }
  entry.otherUsernames = [...usernames, ...emails];
  entry.custom = custom;
}
