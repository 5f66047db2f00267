import { passwordTime } from "../logins/lineage.js";
import { foldCollisions, merge } from "../logins/merge.js";
import { sameRecord } from "../logins/record.js";
import type { LoginRecord } from "../logins/types.js";
import type { Results, Tombstone } from "../protocol/host.js";
import { lastWritten, type EarlyWrites } from "../vault/early-writes.js";
import type { Tables } from "../vault/keeper.js";
import { tableKey } from "../vault/login-table.js";
import { updateMeta } from "../vault/meta.js";
import { TABLES } from "../vault/page.js";

type Pull = Results["pull"];

/** How far the vault's own account of what the host has can be relied on. */
interface Trust {
  /** A login without an outbox entry is as the host last had it, so the host's word on it is final. */
  unchanged: boolean;
  /** An outbox entry's base is an ancestor of both sides. */
  bases: boolean;
}

/** Merges the host's version of one login, null if it has none, and gives the logins that result. */
function reconcileLogin(
  { logins, outbox }: Tables,
  id: string,
  theirs: LoginRecord | null,
  trust: Trust,
): LoginRecord[] {
  const ours = logins.byId(id) ?? null;
  const entry = outbox.get(id);
  // Where the host lists everything, its having a login does not mean that anyone edited it.
  if (!ours && entry?.key === null && !trust.bases && theirs && sameRecord(entry.base, theirs)) return [];

  const spareId = (): string => crypto.randomUUID();
  let merged: LoginRecord[];
  if (entry || !trust.unchanged) merged = merge((trust.bases && entry?.base) || null, ours, theirs, spareId);
  // An unchanged login is its own base, and follows the host unless that would bring back a replaced password.
  else merged = theirs ? merge(ours, ours, theirs, spareId) : [];
  const [kept = null, forked] = merged;
  if (!sameRecord(ours, kept)) logins.replace(ours, kept);
  outbox.set(id, kept && !sameRecord(kept, theirs) ? { base: theirs, key: tableKey(kept) } : undefined);
  if (forked) {
    logins.replace(null, forked);
    outbox.set(forked.id, { base: null, key: tableKey(forked) });
  }
  return merged;
}

async function reconcile(tables: Tables, theirs: Map<string, LoginRecord | null>, trust: Trust): Promise<number> {
  const { logins, outbox } = tables;
  const before = logins.changes.length;
  const merged = [...theirs].flatMap(([id, record]) => reconcileLogin(tables, id, record, trust));
  const mergedUpTo = logins.changes.length;
  // Only now: a key that is taken halfway through may be free at the end.
  for (const record of merged) foldCollisions(logins, record);
  await outbox.add(logins.changes.slice(mergedUpTo));
  return mergedUpTo - before;
}

/** Merges the host's changes since the vault's cursor, and gives the number of logins that they changed. */
export async function takeChanges(tables: Tables, pull: Pull): Promise<number> {
  const { logins, outbox } = tables;
  const theirs = new Map<string, LoginRecord | null>(pull.removed.map((id) => [id, null]));
  for (const record of pull.logins) theirs.set(record.id, record);
  await outbox.load();
  await logins.loadGroups(pull.logins.map(tableKey));
  await logins.loadIds([...theirs.keys()]);
  return reconcile(tables, theirs, { unchanged: true, bases: true });
}

/**
 * Merges all that the host has. Unless `hasAllSynced`, the host is new, emptied or restored from a backup: then a
 * login that it lacks is one to send, never a removal.
 */
export async function takeListing(
  tables: Tables,
  listing: LoginRecord[],
  { hasAllSynced = false } = {},
): Promise<number> {
  const { logins, outbox } = tables;
  await logins.loadAll();
  const theirs = new Map<string, LoginRecord | null>(listing.map((record) => [record.id, record]));
  for (const id of [...(await logins.list()).map(({ id }) => id), ...(await outbox.load()).keys()]) {
    if (!theirs.has(id)) theirs.set(id, null);
  }
  return reconcile(tables, theirs, { unchanged: hasAllSynced, bases: false });
}

/** Whether the removal came after all that this vault did to the login. In doubt, the login stays. */
function removalStands(login: LoginRecord, removal: Tombstone, earlyWrites?: EarlyWrites): boolean {
  const hasClockGoneBack = Date.now() < removal.removedAt;
  const hasUnseenPassword = passwordTime(login) > (removal.passwordTime ?? Infinity);
  return !hasClockGoneBack && !hasUnseenPassword && lastWritten(login, earlyWrites) < removal.removedAt;
}

/**
 * Starts the outbox, and gives the number of logins that it removed first. A vault that has never synced has a login
 * that the host knows as removed if its profile was restored from a backup, or if the login was imported again.
 */
export async function startSyncing({ store, logins }: Tables, tombstones: Tombstone[] = []): Promise<number> {
  const { earlyWrites } = store.meta;
  updateMeta(store, { sync: { cursor: null, flight: null }, earlyWrites: undefined });
  if (tombstones.length) await logins.loadAll();
  let removed = 0;
  for (const tombstone of tombstones) {
    const login = logins.byId(tombstone.id);
    if (!login || !removalStands(login, tombstone, earlyWrites)) continue;
    logins.replace(login, null);
    removed++;
  }
  return removed;
}

/** Fills the damaged pages from the host's listing. `pull` is its answer to the vault's cursors. */
export async function repair(tables: Tables, pull: Pull, listing: LoginRecord[]): Promise<number> {
  const { store, logins, outbox } = tables;
  await store.loadPrefix("");
  const isOutboxWhole = !store.isDamaged(TABLES.outbox);
  await store.acceptDamage();
  updateMeta(store, { pending: (await outbox.load()).size });
  await outbox.settle({ stored: isOutboxWhole && pull.since === store.meta.sync?.flight });
  await outbox.add(logins.recount().map((record) => [null, record]));
  return takeListing(tables, listing, { hasAllSynced: isOutboxWhole && pull.since !== null });
}
