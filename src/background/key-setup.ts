import type { InstallOptions } from "../logins/options.js";
import type { HostClient } from "../sync/host-client.js";
import type { Keeper } from "../vault/keeper.js";
import type { Platform } from "../vault/platform.js";
import { Session } from "../vault/session.js";
import { alarm, storageSlot } from "./browser.js";
import { cacheSlot } from "./cache-slot.js";
import { hostKeySource } from "./key-source.js";
import type { Service } from "./service.js";

/** A timer of more than this fires at once. */
const MAX_TIMER = 2 ** 31 - 1;

export interface KeySetup {
  api: typeof chrome;
  options: InstallOptions;
  host?: HostClient;
  /** The service, which does not exist until this set-up has returned. */
  service(): Service;
}

/** The part of the platform that holds and fetches keys. */
export function keyPlatform({ api, options, host, service }: KeySetup): Omit<Platform, "rows" | "note"> {
  const { protection = "device", autoLockMinutes, kdf, keyring } = options;
  const setLockAlarm = alarm(api, "lock", checkIdle);
  const idle = { milliseconds: autoLockMinutes && autoLockMinutes * 60_000, wakeAt };
  const session = new Session(storageSlot(api, "session", "key"), idle, cacheSlot("ticket"));
  let timer: ReturnType<typeof setTimeout> | undefined;

  function run(job: (keeper: Keeper) => Promise<void>): void {
    service().queue.runAlone(job).catch(console.warn);
  }

  function checkIdle(): void {
    run(async (keeper) => {
      await keeper.refresh();
      session.scheduleTimeout();
    });
  }

  /** The alarm wakes a stopped background. The timer is on time in a running one, whatever the clock is set to. */
  function wakeAt(when: number): void {
    setLockAlarm({ when });
    clearTimeout(timer);
    timer = setTimeout(checkIdle, Math.min(when - Date.now(), MAX_TIMER));
  }

  /** The browser has just emptied session storage, so a key from an earlier run was put back by a content script. */
  function voidEarlierSession(): void {
    run((keeper) => keeper.dropInheritedKey());
  }

  // This also has the browser start the background along with itself, which the upkeep of the copies counts on.
  api.runtime.onStartup?.addListener(voidEarlierSession);
  api.runtime.onInstalled?.addListener(voidEarlierSession);

  const setStalled = (isStalled: boolean): void => service().status.setStalled(isStalled);
  const onUserAgreed = (): void => service().scheduler?.forgetRefusal();
  const keySource = host && keyring && hostKeySource({ api, keyring, host, setStalled, onUserAgreed });
  return { session, protection, kdf, lacksAlarms: !api.alarms, ...keySource };
}
