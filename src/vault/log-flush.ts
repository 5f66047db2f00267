import { deleteDB, openDB } from "idb";
import type { Slot } from "./rows.js";

const SCRATCH = "webext-logins-flush";

/**
 * Chromium keeps an extension's IndexedDB in one LevelDB. After a crash in the middle of a write it appends to the
 * half-written log, and at the next opening finds that log corrupt and deletes every database. Deleting a database of
 * our own makes it compact, which retires the log first. `isDone` lasts as long as the browser runs.
 */
export async function flushLog(isDone: Slot<true>): Promise<void> {
  if (await isDone.get()) return;
  (await openDB(SCRATCH)).close();
  await deleteDB(SCRATCH);
  await isDone.set(true);
}
