import { LoginsError } from "../logins/errors.js";
import { PREFIX } from "../protocol/page.js";
import { storageError } from "../vault/errors.js";
import type { Slot } from "../vault/rows.js";

const KEEP_AWAKE_INTERVAL = 250;

export function missingPermission(name: string, user: string): LoginsError {
  return new LoginsError("permission", `${user} needs the ${name} permission. Add it to the manifest.`);
}

export function storageSlot<Value>(api: typeof chrome, area: "local" | "session", name: string): Slot<Value> {
  const key = PREFIX + name;
  async function use<Result>(work: (storage: chrome.storage.StorageArea) => Promise<Result>): Promise<Result> {
    if (!api.storage) throw missingPermission("storage", "webext-logins");
    return work(api.storage[area]).catch((error) => Promise.reject(storageError(`storage.${area}`, error)));
  }
  return {
    get: () => use(async (storage) => (await storage.get(key))[key] as Value | undefined),
    set: (value) => use((storage) => (value === undefined ? storage.remove(key) : storage.set({ [key]: value }))),
  };
}

/** Makes a function that keeps the background from being stopped as idle while some work is unsettled. */
export function keepAwakeWith({ runtime }: typeof chrome): <Result>(work: Promise<Result>) => Promise<Result> {
  let unsettled = 0;
  let timer: ReturnType<typeof setInterval> | undefined;
  const tick = (): void => {
    // Both browsers count a call to an extension API as activity; WebCrypto and IndexedDB they do not.
    if (unsettled) {
      void runtime.getPlatformInfo();
    } else {
      clearInterval(timer);
      timer = undefined;
    }
  };
  const release = (): void => void unsettled--;
  return (work) => {
    unsettled++;
    timer ??= setInterval(tick, KEEP_AWAKE_INTERVAL);
    work.then(release, release);
    return work;
  };
}

/** Listens for an alarm, and gives a function that sets it. Without the permission, it does nothing. */
export function alarm(
  api: typeof chrome,
  name: string,
  onAlarm: () => void,
): (when: chrome.alarms.AlarmCreateInfo) => void {
  api.alarms?.onAlarm.addListener((fired) => {
    if (fired.name === PREFIX + name) onAlarm();
  });
  return (when) => void api.alarms?.create(PREFIX + name, when);
}
