import { passkeysOf, withoutPasskeys, withPasskey } from "../vault/ways/passkey.js";
import { missingPermission } from "./browser.js";
import type { ControlMethods } from "./control.js";
import { readAutoLock, readNewPasskey, readProtectOptions, readUnlockOptions } from "./key-options.js";
import type { Service } from "./service.js";

type KeyMethod = "protect" | "lock" | "unlock" | "setAutoLock" | "getPasskeys" | "savePasskey" | "clearPasskeys";

/** The idle limit that is in force. */
export async function autoLockMinutes(service: Service): Promise<number | null> {
  const { header } = await service.queue.runAlone((keeper) => keeper.refresh());
  if (header?.autoLockMinutes !== undefined) return header.autoLockMinutes;
  return service.options.install?.autoLockMinutes ?? null;
}

/** The methods that work on the vault's keys. */
export const keyMethods: ControlMethods<KeyMethod> = {
  protect({ service }, given) {
    const options = readProtectOptions(given);
    return service.queue.runAlone(async (keeper) => {
      await keeper.protect(options);
      await service.scheduler?.allowPull();
    });
  },

  lock: ({ service }) => service.queue.runAlone((keeper) => keeper.lock()),

  unlock({ service }, given) {
    const options = readUnlockOptions(given);
    return service.queue.runAlone((keeper) => keeper.unlock(options));
  },

  setAutoLock({ service }, given) {
    const minutes = readAutoLock(given);
    const { session, lacksAlarms } = service.options.platform;
    if (minutes !== null && lacksAlarms) throw missingPermission("alarms", "setAutoLock");
    return service.queue.runAlone(async (keeper) => {
      await keeper.amend(() => ({ fields: { autoLockMinutes: minutes } }));
      session.scheduleTimeout();
    });
  },

  async getPasskeys({ service }) {
    const { header } = await service.queue.runAlone((keeper) => keeper.refresh());
    return passkeysOf(header).map(({ id, rpId, salt }) => ({ id, rpId, salt }));
  },

  savePasskey({ service }, given) {
    const passkey = readNewPasskey(given);
    return service.queue.runAlone((keeper) => keeper.amend((header, key) => withPasskey(header, key, passkey)));
  },

  clearPasskeys: ({ service }) => service.queue.runAlone((keeper) => keeper.amend(withoutPasskeys)),
};
