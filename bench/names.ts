export const BROWSERS = { chromium: "Chromium", firefox: "Firefox" };
export type Browser = keyof typeof BROWSERS;

/** Each is a module in contestants/. */
export const CONTESTANTS = {
  ours: "webext-logins",
  secrets: "its secrets",
  floor: "floor",
  "checked-floor": "floor with a revision",
  indexeddb: "IndexedDB",
  "storage-local": "storage.local",
  plasmo: "Plasmo",
};
export type Contestant = keyof typeof CONTESTANTS;

/** The work that contestants are compared on. */
export const STORAGE_ROWS = {
  "cold-find": "First lookup by origin",
  "cold-get": "First lookup by id",
  "cold-list": "First list of all",
  find: "Later lookup by origin",
  create: "Create one",
  update: "Update one",
  remove: "Remove one",
  import: "Import all",
};
export type StorageRow = keyof typeof STORAGE_ROWS;

/** What the time of a write, and of a first lookup, divides into. */
export const PARTS = {
  transactions: "A write: its transactions",
  "other work": "All else",
  "set-up": "A first lookup: the top level and set-up",
  opening: "Until both copies are open",
  reading: "Until the last row is read",
  answering: "Until the answer",
};
export type Part = keyof typeof PARTS;

/** Rows with a browser of their own. */
export const OTHER_ROWS = ["parts", "page", "memory", "manager"] as const;
export type Row = StorageRow | (typeof OTHER_ROWS)[number];

export function namesOf<Name extends string>(table: Record<Name, unknown>): Name[] {
  return Object.keys(table) as Name[];
}
