import type { InstallOptions } from "../logins/options.js";
import type { HostClient } from "../sync/host-client.js";
import type { Platform } from "../vault/keeper.js";
import { Session } from "../vault/session.js";
import { alarm, storageSlot } from "./browser.js";
import type { Service } from "./service.js";

/** After this long, a request for the key is taken to be waiting on the user. */
const STALL_AFTER = 3000;

/** Fetches the secret behind a `keyring` vault from the host. */
function hostKeyring(host: HostClient, setStalled: (isStalled: boolean) => void): Platform["keyring"] {
  return (prompt) => async (params) => {
    const timer = setTimeout(() => setStalled(true), STALL_AFTER);
    try {
      return (await host.request("secret", params, prompt)).secret;
    } finally {
      clearTimeout(timer);
      setStalled(false);
    }
  };
}

export interface KeySetup {
  api: typeof chrome;
  options: InstallOptions;
  host?: HostClient;
  /** The service, which does not exist until this set-up has returned. */
  service(): Service;
}

/** The part of the platform that holds and fetches keys. */
export function keyPlatform({ api, options, host, service }: KeySetup): Omit<Platform, "rows" | "note"> {
  const { protection = "device", autoLockMinutes } = options;
  const checkIdle = (): void => {
    service()
      .vault.runAlone((keeper) => keeper.refresh().then(() => session.scheduleTimeout()))
      .catch(console.warn);
  };
  const setLockAlarm = autoLockMinutes ? alarm(api, "lock", checkIdle) : undefined;
  const session = new Session(
    storageSlot(api, "session", "key"),
    setLockAlarm && { milliseconds: autoLockMinutes! * 60_000, wakeAt: (when) => setLockAlarm({ when }) },
  );
  return {
    session,
    protection,
    keyring: host && hostKeyring(host, (isStalled) => service().status.setStalled(isStalled)),
  };
}
