import { existingLogins, exposeLogins, extensionApi, OURS } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import type { InstallOptions } from "../logins/options.js";
import { scopeOf } from "./access.js";
import { Broadcast } from "./broadcast.js";
import { storageSlot } from "./browser.js";
import { createService } from "./create-service.js";
import { checkInstallOptions } from "./options.js";
import { servePort } from "./ports.js";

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
