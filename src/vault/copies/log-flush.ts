import { wrap } from "idb";

const SCRATCH = "webext-logins-flush";

/**
 * Chromium keeps all databases of an origin, or of a bucket, in one LevelDB. After a crash in the middle of a write it
 * appends to the half-written log, and at the next opening finds that log corrupt and deletes every database. Deleting
 * a database of our own makes it compact, which retires the log first. A write that comes at that very moment can
 * make LevelDB skip the log.
 */
export async function flushLog(factory: IDBFactory): Promise<void> {
  (await wrap(factory.open(SCRATCH)))?.close();
  await wrap(factory.deleteDatabase(SCRATCH));
}
