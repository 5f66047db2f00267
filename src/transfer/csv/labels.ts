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

/** Gives each value the place in `entry` that its label names. The rest become custom fields. */
export function fillFromLabels(entry: Entry, values: Labelled[]): void {
  const usernames: string[] = [];
  const emails: string[] = [];
  const custom: NamedValue[] = [];
  for (const { name, value } of values) {
    if (!value) continue;
    const key = columnKey(name);
    if (COLUMNS.url.includes(key)) entry.urls.push(...splitStrayUrls(value));
    else if (COLUMNS.password.includes(key) && !entry.password) entry.password = value;
    else if (EMAIL_COLUMNS.includes(key)) emails.push(value);
    else if (COLUMNS.username.includes(key)) usernames.push(value);
    else if (COLUMNS.totp.includes(key)) entry.dropped = { ...entry.dropped, totp: value };
    else custom.push({ name, value });
  }
  entry.otherUsernames = [...usernames, ...emails];
  entry.custom = custom;
}
