import { existingLogins, exposeLogins, extensionApi, OURS } from "../client/globals.js";
import type { Logins, MethodName } from "../logins/api.js";
import { LoginsError, toErrorData } from "../logins/errors.js";
import type { InstallOptions } from "../logins/options.js";
import { HostClient } from "../sync/host-client.js";
import { indexedDbRows } from "../vault/indexed-db.js";
import type { Rows } from "../vault/rows.js";
import { Session } from "../vault/session.js";
import { scopeOf } from "./access.js";
import { Broadcast } from "./broadcast.js";
import { alarm, keepAwakeWith, missingPermission, storageSlot } from "./browser.js";
import { hostKeyring, startSync } from "./keyring.js";
import { checkInstallOptions } from "./options.js";
import { servePort } from "./ports.js";
import { claimReset } from "./receipts.js";
import { Service } from "./service.js";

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

function refusingRows(error: LoginsError): Rows {
  const refuse = (): Promise<never> => Promise.reject(error);
  return { read: refuse, keys: refuse, write: refuse, destroy: refuse };
}

function logOutcome(method: MethodName, work: Promise<unknown>): void {
  const start = Date.now();
  const log = (outcome: string): void => console.log(`webext-logins: ${method} ${outcome}, ${Date.now() - start} ms`);
  work.then(
    () => log("ok"),
    (error) => log(toErrorData(error).code),
  );
}

function createService(api: typeof chrome, options: InstallOptions, addonId: string): Service {
  const { protection = "device", keyring, autoLockMinutes, baseDomain, debug } = options;
  const keepAwake = keepAwakeWith(api);
  const host = keyring && new HostClient(api, keyring.vault);
  const refusal = obstacle(api, options);

  const checkIdle = (): void => {
    service.vault.runAlone((keeper) => keeper.refresh().then(() => session.scheduleTimeout())).catch(console.warn);
  };
  const setLockAlarm = autoLockMinutes ? alarm(api, "lock", checkIdle) : undefined;
  const session = new Session(
    storageSlot(api, "session", "key"),
    setLockAlarm && { milliseconds: autoLockMinutes! * 60_000, wakeAt: (when) => setLockAlarm({ when }) },
  );
  const isChromium = api.runtime.getURL("").startsWith("chrome");
  const isFlushed = isChromium ? storageSlot<true>(api, "session", "flushed") : undefined;
  const service: Service = new Service({
    addonId,
    baseDomain,
    platform: {
      rows: refusal ? refusingRows(refusal) : indexedDbRows(() => service.vault.keeper.forget(), isFlushed),
      note: storageSlot(api, "local", "vault"),
      session,
      protection,
      keyring: host && hostKeyring(host, (isStalled) => service.setStalled(isStalled)),
    },
    claimReset: (ticket) => claimReset(storageSlot(api, "session", "reset"), ticket),
    around(method, work) {
      if (debug) logOutcome(method, work);
      return keepAwake(work);
    },
  });
  if (host && keyring.sync !== false && !refusal) startSync(api, service, { host, live: !!keyring.live, keepAwake });
  return service;
}

/**
 * Opens the vault in the background, serves the extension's other contexts, and sets `browser.logins`.
 * Call it at the top level, where the browser looks for the listeners that wake a background.
 */
export function installLogins(options: InstallOptions = {}): Logins {
  checkInstallOptions(options);
  const existing = existingLogins(options.browser);
  // A client made here before now would have nobody to talk to, so it is replaced.
  if (existing && !existing[OURS]?.askAddonId) return exposeLogins(existing, options.browser);

  const api = extensionApi(options.browser);
  const addonId = options.addonId ?? options.keyring?.vault ?? api.runtime.id;
  const service = createService(api, options, addonId);
  const broadcast = new Broadcast(storageSlot(api, "local", "wake"), storageSlot(api, "session", "listeners"));
  service.onNotices = (notices) => broadcast.publish(notices);
  api.runtime.onConnect.addListener((port) =>
    servePort(port, {
      service,
      broadcast,
      addonId,
      scopeOf: (sender) => scopeOf(sender, api.runtime, options.contentScripts),
    }),
  );
  return exposeLogins(Object.defineProperty(service.api, OURS, { value: { addonId } }), options.browser);
}
