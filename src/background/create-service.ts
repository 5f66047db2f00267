import type { MethodName } from "../logins/api.js";
import { LoginsError, toErrorData } from "../logins/errors.js";
import type { InstallOptions } from "../logins/options.js";
import { HostClient } from "../sync/host-client.js";
import { keepAwakeWith, missingPermission, storageSlot } from "./browser.js";
import { keyPlatform } from "./key-setup.js";
import { startSync } from "./keyring.js";
import { claimReset } from "./receipts.js";
import { attachRoaming } from "./roaming-port.js";
import { Service } from "./service.js";
import { browserStorage, refusingStorage } from "./storage.js";

/** Why no vault may be opened here, if there is a reason. */
function obstacle(api: typeof chrome, { autoLockMinutes }: InstallOptions): LoginsError | undefined {
  if (!api.runtime.getPlatformInfo) {
    return new LoginsError("unsupported", "installLogins() is for the background. Use connectLogins() here.");
  }
  if (!api.storage) return missingPermission("storage", "webext-logins");
  if (autoLockMinutes && !api.alarms) return missingPermission("alarms", "autoLockMinutes");
  // There IndexedDB either fails or, worse, takes writes and drops them at exit.
  if (api.extension?.inIncognitoContext) {
    return new LoginsError(
      "storage",
      'IndexedDB keeps nothing in private browsing. Turn off "Never remember history", or use a normal window.',
    );
  }
}

function logOutcome(method: MethodName, work: Promise<unknown>): void {
  const start = Date.now();
  const log = (outcome: string): void => console.log(`webext-logins: ${method} ${outcome}, ${Date.now() - start} ms`);
  work.then(
    () => log("ok"),
    (error) => log(toErrorData(error).code),
  );
}

/** The service on the browser's own storage, with the host and roaming if the options ask for them. */
export function createService(api: typeof chrome, options: InstallOptions, addonId: string): Service {
  const { keyring, roaming, debug } = options;
  const keepAwake = keepAwakeWith(api);
  const host = keyring && new HostClient(api, keyring);
  const refusal = obstacle(api, options);
  const storage = refusal
    ? refusingStorage(refusal)
    : browserStorage(api, { onLost: () => service.queue.keeper.forget(), onChange: () => service.status.report() });
  const service: Service = new Service({
    addonId,
    runtimeId: api.runtime.id,
    install: options,
    platform: {
      ...storage,
      ...keyPlatform({ api, options, host, service: () => service }),
    },
    claimReset: (ticket) => claimReset(storageSlot(api, "session", "reset"), ticket),
    around(method, work) {
      if (debug) logOutcome(method, work);
      return keepAwake(work);
    },
  });
  if (refusal) return service;
  if (host && keyring.sync !== false) startSync(api, service, { host, live: !!keyring.live, keepAwake });
  if (roaming) service.roaming = attachRoaming(roaming, { api, service, keepAwake });
  return service;
}
