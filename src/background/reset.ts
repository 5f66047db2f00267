import type { ControlContext } from "./control.js";
import { noticesOf } from "./notices.js";

/** Discards the vault, and tells listeners of each login that could still be read. */
export async function reset({ service, ticket }: ControlContext): Promise<void> {
  await service.vault.runAlone(async (keeper) => {
    if (ticket) await service.options.claimReset?.(ticket);
    await keeper.refresh().catch(() => {});
    const readable = keeper.status?.state === "unlocked" && (await keeper.open().catch(() => {}));
    const logins = readable ? await readable.logins.list(undefined, true).catch(() => []) : [];
    await keeper.reset();
    if (service.scheduler) service.scheduler.lastSynced = null;
    service.roaming?.afterReset();
    service.announce(noticesOf(logins.map((record) => [record, null])));
  });
  service.scheduler?.soon();
}
