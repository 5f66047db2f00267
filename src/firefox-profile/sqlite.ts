import { setTimeout as sleep } from "node:timers/promises";
import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { damagedFile, readProfileFile } from "./files.js";
import { applyWal } from "./wal.js";

const JOURNAL_IN_USE = Buffer.from("d9d505f920a163d7", "hex");
/** The bytes of a database's header that say whether it has a write-ahead log. */
const JOURNAL_MODE = { start: 18, end: 20, withoutLog: 1 };
const ATTEMPTS = 30;

/** A consistent copy of a database that Firefox may be writing: two readings agree, and no transaction is half done. */
async function snapshot(path: string): Promise<Buffer> {
  const readParts = (): Buffer[] =>
    ["", "-wal", "-journal"].map((end) => readProfileFile(path + end) ?? Buffer.alloc(0));
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const parts = readParts();
    const [database, wal, journal] = parts as [Buffer, Buffer, Buffer];
    const isSteady = readParts().every((part, index) => part.equals(parts[index]!));
    if (isSteady && !journal.subarray(0, JOURNAL_IN_USE.length).equals(JOURNAL_IN_USE)) return applyWal(database, wal);
    await sleep(100);
  }
  throw new LoginsError(
    "storage",
    `${path} is in the middle of a change. Start Firefox with this profile, quit it, and try again.`,
  );
}

/** Gives all rows of each named table, and none for a table that is not there. It works on a copy in memory. */
export async function readTables<Name extends string>(path: string, names: Name[]): Promise<Record<Name, Fields[]>> {
  const bytes = await snapshot(path);
  // The copy has no log, so its header must not call for one.
  if (bytes.length >= JOURNAL_MODE.end) bytes.fill(JOURNAL_MODE.withoutLog, JOURNAL_MODE.start, JOURNAL_MODE.end);
  const { default: initSqlJs } = await import("sql.js/dist/sql-wasm-inline.js");
  const { Database } = await initSqlJs();
  const database = new Database(new Uint8Array(bytes));
  const readTable = (name: string): Fields[] => {
    // A view of that name could run any query, an endless one too.
    const [isTable] = database.exec("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name LIKE ?", [name]);
    if (!isTable) return [];
    const [rows] = database.exec(`SELECT * FROM ${name}`);
    if (!rows) return [];
    const { columns, values } = rows;
    return values.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])));
  };
  try {
    return Object.fromEntries(names.map((name) => [name, readTable(name)])) as Record<Name, Fields[]>;
  } catch {
    throw damagedFile(path);
  } finally {
    database.close();
  }
}
