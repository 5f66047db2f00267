import { LoginsError, toErrorData } from "../logins/errors.js";
import type { SyncResult, SyncStatus } from "../logins/types.js";
import { lockedError } from "../vault/errors.js";
import type { ControlContext } from "./control.js";
import type { Service } from "./service.js";

/** Exchanges changes with the host and with `storage.sync`, whichever the extension has enabled. */
export async function sync({ service }: ControlContext): Promise<SyncResult> {
  const { scheduler, roaming, vault } = service;
  if (!scheduler && !roaming) {
    throw new LoginsError("unsupported", "Sync is off. Give installLogins the keyring or the roaming option.");
  }
  // Unlike a background sync, this one may ask the user to unlock the keyring, for the vault's own key too.
  await vault.runAlone((keeper) => keeper.open(true).then(({ store }) => store.loadPrefix("")));
  return scheduler ? scheduler.run(true) : roaming!.sync();
}

/** The host's part of the status. */
export function syncStatus({ scheduler, vault }: Service): SyncStatus {
  if (!scheduler) return { state: "off", pending: 0, lastSynced: null, error: null };
  const { status, tables } = vault.keeper;
  const meta = tables?.store.meta;
  const failure = scheduler.error?.code === "locked" ? null : scheduler.error;
  const error = failure ?? (status?.state === "unlocked" ? null : toErrorData(lockedError()));
  return {
    state: error ? "waiting" : scheduler.isRunning ? "syncing" : "idle",
    pending: (meta?.sync ? meta.pending : meta?.logins) ?? 0,
    lastSynced: scheduler.lastSynced ?? meta?.lastSynced ?? null,
    error,
  };
}
