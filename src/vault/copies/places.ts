import { HEADER_ROW } from "../header.js";
import type { Slot } from "../rows.js";
import type { Place } from "./indexed-db.js";
import { flushLog } from "./log-flush.js";

const MAIN = "webext-logins";
const SPARE = "webext-logins-spare";
/** Several times what erasing a small vault takes on a busy machine. */
const ERASURE_TIME = 150;
/** Enough for a flush to have begun, after which a write no longer cancels it. */
const QUIET_TIME = 30;
/**
 * LevelDB keeps every old version of the journal and the stamp until it compacts. A thousand of them double the time of
 * a write, and each opening reads them all.
 */
const WRITES_PER_FLUSH = 256;

interface Buckets {
  open(name: string, options: { durability: "strict"; persisted: true }): Promise<{ indexedDB: IDBFactory }>;
  delete(name: string): Promise<void>;
}

function buckets(): Buckets {
  const { storageBuckets } = navigator as { storageBuckets?: Buckets };
  if (storageBuckets) return storageBuckets;
  throw new DOMException("This browser has no storage buckets", "NotSupportedError");
}

/** Has the place's log flushed at its first use in a run of the browser, after a failed write, and now and then. */
function withFlush(place: Place, isFlushed: Slot<true>): Place {
  async function flush(factory: IDBFactory): Promise<void> {
    if (await isFlushed.get()) return;
    await flushLog(factory);
    await isFlushed.set(true);
  }
  return {
    ...place,
    onUse: (factory) => void flush(factory).catch(console.warn),
    afterWrite(factory, { revision, latest }) {
      const writes = revision - (latest[HEADER_ROW] ?? 0);
      if (writes && writes % WRITES_PER_FLUSH === 0) flushLog(factory).catch(console.warn);
    },
    afterFailure: () => void isFlushed.set(undefined).catch(console.warn),
  };
}

/** Chromium flushes on a thread of its own, and does not tell when that has ended. */
async function flushAndWait(milliseconds: number): Promise<void> {
  await flushLog(indexedDB);
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** All of an origin's databases share one LevelDB, so the spare is in a storage bucket, which has its own. */
export function chromiumPlaces(sessionSlot: (name: string) => Slot<true>): [Place, Place] {
  const main: Place = {
    name: MAIN,
    factory: () => indexedDB,
    // Deleting compacts the files, but can miss the log, so what overwrote the header must be out of the log by then.
    beforeDelete: () => flushAndWait(QUIET_TIME),
    // The files that a compaction has replaced go at the next one. The refill can cancel the first of these.
    afterDelete: () => flushLog(indexedDB),
    afterRefill: () => flushAndWait(ERASURE_TIME).catch(console.warn),
  };
  const spare: Place = {
    name: SPARE,
    factory: async () => (await buckets().open(SPARE, { durability: "strict", persisted: true })).indexedDB,
    afterDelete: () => buckets().delete(SPARE),
  };
  return [withFlush(main, sessionSlot("flushed")), withFlush(spare, sessionSlot("spare-flushed"))];
}

/** Each database is a SQLite file of its own. */
export function firefoxPlaces(): [Place, Place] {
  const factory = (): IDBFactory => indexedDB;
  return [
    { name: MAIN, factory },
    { name: SPARE, factory },
  ];
}
