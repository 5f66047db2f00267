import type { Notice } from "../logins/api.js";
import type { Keeper, Tables } from "../vault/keeper.js";
import { JobQueue } from "../vault/job-queue.js";
import type { ControlContext } from "./control.js";
import { noticesOf } from "./notices.js";
import type { Service } from "./service.js";

/** The vault's data, if that can be had without the user. */
async function openUnasked(keeper: Keeper): Promise<Tables | undefined> {
  try {
    await keeper.refresh();
    if (keeper.status?.state !== "unlocked") return undefined;
    const tables = await keeper.open();
    await tables.store.loadPrefix("");
    return tables;
  } catch {
    return undefined;
  }
}

/** A queue for the steps of a sync inside the running job, which keeps later calls behind the reset. */
function innerQueue(service: Service): JobQueue {
  const inner = new JobQueue(service.queue.keeper, (changes) => {
    if (changes.length) service.announce(changes.flatMap(noticesOf));
  });
  inner.beforeCommit.push(...service.queue.beforeCommit);
  return inner;
}

/** An event for each login that can still be read, and `onMissed` if there may be others. */
async function removalNotices(tables: Tables | undefined): Promise<Notice[]> {
  const logins = await tables?.logins.list(undefined, { skipDamaged: true }).catch(() => undefined);
  const notices = noticesOf((logins ?? []).map((record) => [record, null]));
  if (!logins || tables?.store.damaged) notices.push(["onMissed"]);
  return notices;
}

/** Discards the vault, once the host's copy has been checked. */
export async function reset({ service, ticket }: ControlContext): Promise<void> {
  const { scheduler } = service;
  await service.queue.runAlone(async (keeper) => {
    if (ticket) await service.options.claimReset?.(ticket);
    const tables = await openUnasked(keeper);
    if (tables) await scheduler?.secureHostCopy(innerQueue(service));
    const notices = await removalNotices(tables);
    // The hold comes first, so that no kill leaves a new vault without it. A vault that cannot be read gets one too.
    if (keeper.status?.protection !== "device") await scheduler?.hold.set();
    await keeper.reset();
    if (scheduler) scheduler.lastSynced = null;
    service.roaming?.afterReset();
    service.announce(notices);
  });
  scheduler?.soon();
}
