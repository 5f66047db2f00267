import type { LoginRecord } from "../../logins/types.js";
import type { Tombstone } from "../../protocol/host.js";

export interface Changes {
  logins: LoginRecord[];
  removed: string[];
  /** For the tombstones of `removed`. */
  passwordTimes?: [id: string, time: number][];
}

/**
 * The commit's number, the entry's rank among all entries ever, and a login or the id of a removed one.
 * The first release writes no `removal`, but keeps one that it finds.
 */
export type Entry = [commit: number, rank: number, value: LoginRecord | string, removal?: Omit<Tombstone, "id">];

const RANK = 1;

function idOf([, , value]: Entry): string {
  return typeof value === "string" ? value : value.id;
}

/** The entries of commit number `commit`, ranked after the `count` entries before them. */
export function toEntries(changes: Changes, commit: number, count: number): Entry[] {
  const removedAt = Date.now();
  const passwordTimes = new Map(changes.passwordTimes);
  const entries: Entry[] = [];
  const nextRank = (): number => count + entries.length + 1;
  for (const id of changes.removed) {
    entries.push([commit, nextRank(), id, { removedAt, passwordTime: passwordTimes.get(id) }]);
  }
  for (const login of changes.logins) entries.push([commit, nextRank(), login]);
  return entries;
}

/** The last entry for each id that was written after commit `since`, newest first, with the rank it was added at. */
export function latestEntries(newestFirst: Iterable<Entry>, since: number): Entry[] {
  const latest = new Map<string, Entry>();
  const removedOnce = new Set<string>();
  for (const entry of newestFirst) {
    const [commit, rank, value] = entry;
    if (commit <= since) break;
    const id = idOf(entry);
    const later = latest.get(id);
    if (typeof value === "string") removedOnce.add(id);
    if (!later) {
      latest.set(id, entry);
    } else if (!removedOnce.has(id)) {
      // A login keeps the rank at which it was added.
      later[RANK] = rank;
    }
  }
  return [...latest.values()];
}

export function tombstonesOf(entries: Entry[]): Tombstone[] {
  return entries.flatMap((entry) => {
    const [, , , removal] = entry;
    return removal ? { id: idOf(entry), ...removal } : [];
  });
}
