import { LoginsError } from "../logins/errors.js";
import type { ControlMethods } from "./control.js";
import { readProtectOptions, readUnlockPassword } from "./key-options.js";
import type { Service } from "./service.js";

type KeyMethod = "protect" | "lock" | "unlock" | "setAutoLock" | "getPasskeys" | "savePasskey" | "clearPasskeys";

const unsupported = (): Promise<never> => Promise.reject(new LoginsError("unsupported", "This is not available."));

/** The idle timeout that is in force. */
export async function autoLockMinutes(service: Service): Promise<number | null> {
  return service.options.install?.autoLockMinutes ?? null;
}

/** The methods that work on the vault's keys. */
export const keyMethods: ControlMethods<KeyMethod> = {
  protect({ service }, given) {
    const options = readProtectOptions(given);
    return service.vault.runAlone((keeper) => keeper.protect(options));
  },
  lock: ({ service }) => service.vault.runAlone((keeper) => keeper.lock()),
  unlock({ service }, given) {
    const password = readUnlockPassword(given);
    return service.vault.runAlone((keeper) => keeper.unlock(password));
  },
  setAutoLock: unsupported,
  getPasskeys: unsupported,
  savePasskey: unsupported,
  clearPasskeys: unsupported,
};
