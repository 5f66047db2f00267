export const BROWSERS = ["chromium", "firefox"] as const;
export type Browser = (typeof BROWSERS)[number];
export const BROWSER_LABELS: Record<Browser, string> = { chromium: "Chromium", firefox: "Firefox" };

export const SIZES = [10, 1_000, 10_000, 100_000];
/** The size at which the targets are set. Every rival runs up to it, however slow. */
export const MAIN_SIZE = 10_000;
export const LARGEST_SIZE = 100_000;

export const CONTESTANTS = {
  ours: { label: "webext-logins", module: "extension/ours.ts" },
  indexeddb: { label: "plain IndexedDB", module: "rivals/indexeddb.ts" },
  "storage-local": { label: "plain storage.local", module: "rivals/storage-local.ts" },
  plasmo: { label: "Plasmo SecureStorage", module: "rivals/plasmo.ts" },
  passworder: { label: "browser-passworder", module: "rivals/passworder.ts" },
  kdbxweb: { label: "kdbxweb", module: "rivals/kdbxweb.ts" },
  "firefox-manager": { label: "Firefox's manager", module: "rivals/firefox.ts" },
  "one-origin": { label: "webext-logins, one origin", module: "extension/ours.ts" },
};
export type Contestant = keyof typeof CONTESTANTS;
export const ENCRYPTED_RIVALS: Contestant[] = ["plasmo", "passworder", "kdbxweb", "firefox-manager"];

export function isRival(name: string): boolean {
  return name in CONTESTANTS && CONTESTANTS[name as Contestant].module.startsWith("rivals/");
}

/** The work that every contestant does. */
export const ROWS = {
  import: "import all",
  "cold-list": "list all, after a restart",
  "cold-find": "first lookup by origin, after a restart",
  "cold-get": "first lookup by id, after a restart",
  find: "find by origin, warm",
  create: "create one",
  update: "update one",
  remove: "remove one",
  burst: "100 creates at once",
};
export type Row = keyof typeof ROWS;

/** The measurements apart from those rows. */
export const SUITES = ["page", "methods", "memory", "first-sync", "sync-one", "items", "live", "idle", "csv"] as const;
export type Suite = (typeof SUITES)[number];
