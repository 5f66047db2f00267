import type { HostClient } from "../sync/host-client.js";
import { Scheduler, SYNC_PERIOD } from "../sync/scheduler.js";
import { alarm, missingPermission, storageSlot } from "./browser.js";
import { cacheSlot } from "./cache-slot.js";
import { settleOwnOrigin } from "./own-origin.js";
import type { Service } from "./service.js";

/** Syncs at start, on an alarm and when permissions change. The service adds: after a change. */
export function startSync(
  api: typeof chrome,
  service: Service,
  options: { host: HostClient; live: boolean; keepAwake<Result>(work: Promise<Result>): Promise<Result> },
): void {
  const start = (): void => scheduler.start();
  const setAlarm = alarm(api, "sync", start);
  const wakeIn = (delay: number): void => setAlarm({ when: Date.now() + delay, periodInMinutes: SYNC_PERIOD / 60_000 });
  const scheduler = new Scheduler(
    service.queue,
    {
      ...options,
      wakeIn,
      failures: storageSlot(api, "session", "failures"),
      refusal: storageSlot(api, "session", "sync-refusal"),
      held: cacheSlot("pull-held"),
      prepare: () => service.edit((tables) => settleOwnOrigin(service, tables)),
    },
    () => service.status.report(),
  );
  service.scheduler = scheduler;

  if (!api.alarms) console.warn(missingPermission("alarms", "Sync on a timer").message);
  api.permissions.onRemoved.addListener(start);
  api.permissions.onAdded.addListener(() => {
    start();
    // Chromium gives a worker `connectNative` only when it starts, and stops an idle one after 30 seconds.
    wakeIn(45_000);
  });
  // A listener is what makes the browser start the background along with itself.
  api.runtime.onStartup.addListener(() => {});
  wakeIn(SYNC_PERIOD);
  start();
}
