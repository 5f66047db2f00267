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

/** Rows with a browser of their own, and no rival. */
export const OTHER_ROWS = ["page", "memory", "manager"] as const;
export type Row = StorageRow | (typeof OTHER_ROWS)[number];

export function namesOf<Name extends string>(table: Record<Name, unknown>): Name[] {
  return Object.keys(table) as Name[];
}
