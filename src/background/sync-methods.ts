import { LoginsError, toErrorData, type ErrorData } from "../logins/errors.js";
import type { SyncResult, SyncStatus } from "../logins/types.js";
import type { Scheduler } from "../sync/scheduler.js";
import { lockedError } from "../vault/errors.js";
import type { ControlContext } from "./control.js";
import type { RoamingEngine } from "./roaming-port.js";
import type { Service } from "./service.js";

/** Roaming goes first, since the host may wait at a prompt. A failure of either is thrown once both have had their turn. */
async function syncBoth(scheduler: Scheduler, roaming: RoamingEngine): Promise<SyncResult> {
  const total = { pushed: 0, pulled: 0 };
  const failures: unknown[] = [];
  async function attempt(work: Promise<SyncResult>): Promise<SyncResult | undefined> {
    try {
      const result = await work;
      total.pushed += result.pushed;
      total.pulled += result.pulled;
      return result;
    } catch (error) {
      failures.push(error);
    }
  }
  await attempt(roaming.sync());
  const withHost = await attempt(scheduler.run({ prompt: true }));
  // An exchange that failed may have pulled before it did.
  if (!withHost || withHost.pulled) {
    const withRoaming = await attempt(roaming.sync());
    if (withHost && withRoaming?.pulled) await attempt(scheduler.run({ prompt: true }));
  }
  if (failures.length) throw failures[0];
  return total;
}

/** Exchanges changes with the host and with `storage.sync`, whichever the extension has enabled. */
export async function sync({ service }: ControlContext): Promise<SyncResult> {
  const { scheduler, roaming, queue } = service;
  if (!scheduler && !roaming) {
    throw new LoginsError("unsupported", "Sync is off. Give installLogins the keyring or the roaming option.");
  }
  // Unlike a background sync, this one may ask the user to unlock the keyring, for the vault's own key too.
  await queue.runAlone(async (keeper) => {
    const { store } = await keeper.open({ prompt: true });
    await store.loadPrefix("");
    // A vault that has synced is past any hold, and need not wait for Cache Storage.
    if (!store.meta.sync) await scheduler?.hold.release();
  });
  if (scheduler && roaming) return syncBoth(scheduler, roaming);
  return scheduler ? scheduler.run({ prompt: true }) : roaming!.sync();
}

function reasonToWait(scheduler: Scheduler, { queue }: Service): ErrorData | null {
  const held = scheduler.hold.error;
  if (held && scheduler.error?.code !== "permission") return toErrorData(held);
  // The vault may have been unlocked since that attempt.
  if (scheduler.error && scheduler.error.code !== "locked") return scheduler.error;
  return queue.keeper.status?.state === "unlocked" ? null : toErrorData(lockedError());
}

/** The host's part of the status. */
export function syncStatus(service: Service): SyncStatus {
  const { scheduler, queue } = service;
  if (!scheduler) return { state: "off", pending: 0, lastSynced: null, error: null };
  const meta = queue.keeper.tables?.store.meta;
  const error = reasonToWait(scheduler, service);
  const activity = scheduler.isRunning ? "syncing" : "idle";
  return {
    state: error ? "waiting" : activity,
    pending: (meta?.sync ? meta.pending : meta?.logins) ?? 0,
    lastSynced: scheduler.lastSynced ?? meta?.lastSynced ?? null,
    error,
    ...(meta?.hostRepair && { repaired: meta.hostRepair }),
  };
}
