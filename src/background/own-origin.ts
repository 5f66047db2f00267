import { foldCollisions } from "../logins/merge.js";
import { addonOrigin } from "../logins/origin.js";
import type { Tables } from "../vault/keeper.js";
import { tableKey, type Change } from "../vault/login-table.js";
import { updateMeta, type Meta } from "../vault/meta.js";
import type { Service, ServiceOptions } from "./service.js";

/** The origins that the extension's own credentials had, or may have had, before `own`. */
function formerOriginsOf({ ownOrigin, formerOrigins = [] }: Meta, options: ServiceOptions, own: string): string[] {
  const runtimeOrigin = options.runtimeId && addonOrigin(options.runtimeId);
  let candidates = [...formerOrigins, ownOrigin];
  if (options.install?.addonId === undefined) {
    // A vault of the first format does not say, and another profile may have sent the host logins under it.
    candidates.push(runtimeOrigin);
  } else {
    // An `addonId` may be there to part this extension from others on one keyring vault, whose logins must stay.
    candidates = candidates.filter((origin) => origin === runtimeOrigin);
  }
  return [...new Set(candidates)].filter((origin): origin is string => !!origin && origin !== own);
}

/** Moves logins to `own`, with their ids and times. Of two with one key, the later password wins as in a sync. */
async function moveLogins({ store, logins }: Tables, from: string[], own: string): Promise<boolean> {
  const records = await logins.list(from, { skipDamaged: true });
  const moves = records.map((record) => ({ record, moved: { ...record, origin: own } }));
  await logins.loadGroups(moves.map(({ moved }) => tableKey(moved)));
  // What can be read of a damaged vault must stay readable. The move waits for the repair.
  if (store.damaged) return false;
  for (const { record, moved } of moves) logins.replace(record, moved);
  for (const { moved } of moves) foldCollisions(logins, moved);
  return true;
}

/**
 * Moves the extension's own credentials, if a new version has changed their origin.
 * It runs before a call on the logins that finds them unmoved, in that call's transaction, and before every sync.
 */
export async function settleOwnOrigin({ options }: Service, tables: Tables): Promise<void> {
  const { store } = tables;
  const ownOrigin = addonOrigin(options.addonId);
  if (store.meta.ownOrigin === ownOrigin) return;

  const formerOrigins = formerOriginsOf(store.meta, options, ownOrigin);
  if (await moveLogins(tables, formerOrigins, ownOrigin)) updateMeta(store, { ownOrigin, formerOrigins });
}

/** Moves the logins that a sync has just brought in under a former origin. */
export async function adoptArrivals(service: Service, tables: Tables, changes: Change[]): Promise<void> {
  const { ownOrigin, formerOrigins } = tables.store.meta;
  if (!ownOrigin || !formerOrigins?.length) return;
  if (!changes.some(([, next]) => next && formerOrigins.includes(next.origin))) return;

  const before = tables.logins.changes.length;
  if (!(await moveLogins(tables, formerOrigins, ownOrigin))) {
    // The next call tries again.
    updateMeta(tables.store, { ownOrigin: undefined });
    return;
  }
  await tables.outbox.add(tables.logins.changes.slice(before));
  service.scheduler?.soon();
}

/** An unchecked login or query, with the own origin in place of a former one, which a program may have spelt out. */
export function followMove({ ownOrigin, formerOrigins }: Meta, input: unknown): unknown {
  if (!ownOrigin || !formerOrigins?.length) return input;
  let followed = input as Record<string, string> | undefined;
  for (const field of ["origin", "hostname"]) {
    if (formerOrigins.includes(followed?.[field] ?? "")) followed = { ...followed, [field]: ownOrigin };
  }
  return followed;
}
