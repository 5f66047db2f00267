import { keyringError, type LoginsError } from "../logins/errors.js";
import { passwordTime } from "../logins/lineage.js";
import { bareRecord } from "../logins/record.js";
import type { LoginRecord, SyncResult } from "../logins/types.js";
import type { Params } from "../protocol/host-requests.js";
import type { Results } from "../protocol/host.js";
import { damagedError } from "../vault/errors.js";
import type { Tables } from "../vault/keeper.js";
import { oldestFirst } from "../vault/login-table.js";
import { updateMeta, type Store } from "../vault/meta.js";
import type { JobQueue } from "../vault/job-queue.js";
import type { HostRequest } from "./host-client.js";
import { repair, startSyncing, takeChanges, takeListing } from "./reconcile.js";

/** Each round that fails does so because another writer got in first. */
const MAX_ROUNDS = 25;

export interface ExchangeOptions {
  /** Lets the keyring ask the user to unlock it. */
  prompt?: boolean;
  /** Has the host check its whole file. Default: true. */
  verify?: boolean;
  /** Runs on the open vault before each pull and each merge, and stops the exchange by throwing. */
  guard?(): Promise<void>;
}

interface Merged {
  pulled: number;
  push?: Params<"push">;
}

/** A push that was cut off comes first: if the host knows that commit, it was stored. */
export function cursorsOf({ meta: { sync } }: Store): string[] {
  return [sync?.flight, sync?.cursor].filter((cursor) => cursor != null);
}

/** Whether the vault holds a whole copy of what it has synced, with which to fill a new file of the host. */
export function canRefill({ meta, damaged }: Store): boolean {
  return !damaged && !!meta.sync && meta.logins > 0;
}

async function preparePush({ store, logins, outbox }: Tables, after: string | null): Promise<Params<"push">> {
  const entries = [...(await outbox.load())];
  await logins.loadGroups(entries.flatMap(([, { key }]) => key ?? []));
  const commit = crypto.randomUUID();
  updateMeta(store, { sync: { cursor: after, flight: commit } });
  const written = entries.flatMap(([id, { key }]) => (key ? logins.byId(id)! : []));
  const removals = entries.filter(([, { key }]) => !key);
  return {
    after,
    commit,
    logins: written.sort(oldestFirst).map(bareRecord),
    removed: removals.map(([id]) => id),
    passwordTimes: removals.flatMap(([id, { base }]): [string, number][] => (base ? [[id, passwordTime(base)]] : [])),
  };
}

async function mergePull(tables: Tables, pull: Results["pull"], listing?: LoginRecord[]): Promise<Merged> {
  const { store, logins, outbox } = tables;
  const { sync } = store.meta;
  if (!sync && !pull.head && !logins.size) return { pulled: 0 };
  if (pull.setAside) updateMeta(store, { hostRepair: { time: Date.now(), setAside: pull.setAside } });

  let pulled = sync ? 0 : await startSyncing(tables, pull.tombstones);
  if (listing) pulled += await repair(tables, pull, listing);
  else {
    await outbox.settle({ stored: pull.since === sync?.flight });
    pulled += await (pull.since === null ? takeListing(tables, pull.logins) : takeChanges(tables, pull));
  }
  if (store.meta.pending) return { pulled, push: await preparePush(tables, pull.head) };
  if (store.meta.sync?.cursor !== pull.head) {
    updateMeta(store, { sync: { cursor: pull.head, flight: null }, lastSynced: Date.now() });
  }
  return { pulled };
}

/** One pull and its merge. Undefined if the vault or the store moved meanwhile. */
async function pullAndMerge(
  queue: JobQueue,
  request: HostRequest,
  options: ExchangeOptions,
): Promise<Merged | undefined> {
  const { prompt = false, verify, guard } = options;
  const { params, damaged, isHeadLost } = await queue.run(async ({ store }) => {
    await guard?.();
    const tombstones = !store.meta.sync && store.meta.logins > 0 && !store.damaged;
    const params = { cursors: cursorsOf(store), verify, repair: canRefill(store), tombstones };
    return { params, damaged: store.damaged, isHeadLost: store.isHeadLost };
  });
  const { cursors } = params;
  const pull = await request("pull", params, prompt);
  if (pull.setAside) console.warn(`webext-logins: the host's file was damaged, and is set aside as ${pull.setAside}`);
  let listing: LoginRecord[] | undefined;
  if (damaged) {
    // A store that never had this vault's logins cannot give them back, and a repair would only hide the loss.
    if (isHeadLost ? !pull.head : pull.since === null) throw damagedError();
    const all = pull.since === null ? pull : await request("pull", { cursors: [], verify: false }, prompt);
    if (all.head !== pull.head) return undefined;
    listing = all.logins;
  }
  try {
    return await queue.run(async (tables) => {
      await guard?.();
      const isAsBefore = cursorsOf(tables.store).join() === cursors.join() && tables.store.damaged === damaged;
      return isAsBefore ? mergePull(tables, pull, listing) : undefined;
    });
  } catch (error) {
    // The merge came upon damage, which the next round repairs.
    if (damaged || (error as LoginsError).code !== "corrupt") throw error;
  }
}

/**
 * Pulls, merges and pushes, until the host has stored every change made before the call. The host takes a push only on
 * top of the commit that was merged, so its store is one line of commits, each with the primary key intact.
 */
export async function exchange(
  queue: JobQueue,
  request: HostRequest,
  options: ExchangeOptions = {},
): Promise<SyncResult> {
  const { prompt = false, verify = true, guard } = options;
  let pulled = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const merged = await pullAndMerge(queue, request, { prompt, guard, verify: verify && round === 0 });
    if (!merged) continue;
    pulled += merged.pulled;
    const { push } = merged;
    if (!push) return { pushed: 0, pulled };

    const { stored } = await request("push", push, prompt);
    if (!stored) continue;
    await queue.run(async ({ store, outbox }) => {
      if (store.meta.sync?.flight !== push.commit) return;
      await outbox.settle({ stored: true });
      updateMeta(store, { lastSynced: Date.now() });
    });
    return { pushed: push.logins.length + push.removed.length, pulled };
  }
  throw keyringError("hostFailed", "Other browsers kept changing the host's store. Try again.");
}
