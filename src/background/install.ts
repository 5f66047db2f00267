import type { Channel } from "../client/channel.js";
import { connectLogins } from "../client/connect.js";
import { existingLogins, exposeLogins, extensionApi, hasOwnOrigin, OURS, type Marking } from "../client/globals.js";
import { hidePortFromListeners } from "../client/own-ports.js";
import type { EventName, Logins } from "../logins/api.js";
import { createFacade } from "../logins/facade.js";
import type { InstallOptions } from "../logins/options.js";
import type { CallRequest } from "../protocol/page.js";
import { scopeOf } from "./access.js";
import { storageSlot } from "./browser.js";
import { cacheSlot } from "./cache-slot.js";
import { createService } from "./create-service.js";
import { deliverEvents, type Events } from "./events.js";
import { checkInstallOptions } from "./options.js";
import { servePort } from "./ports.js";

/** Whether this is a page, frame or worker of the extension other than its background. */
function isOtherOwnContext(api: typeof chrome): boolean {
  if (!hasOwnOrigin(api.runtime)) return false;
  if (globalThis.window) return api.extension?.getBackgroundPage?.() !== window;
  if (!("ServiceWorkerGlobalScope" in globalThis)) return true;
  const { service_worker: script = "" } = (api.runtime.getManifest().background ?? {}) as { service_worker?: string };
  return new URL(script, api.runtime.getURL("")).pathname !== location.pathname;
}

/** A channel that goes straight to the service, for callers in the background. */
function directChannel(events: Events, addonId: string): Channel {
  return {
    call: (method, args) => (method === "addonId" ? Promise.resolve(addonId) : events.call(method, args)),
    listen(wanted: EventName[]) {
      if (wanted.includes("onMissed")) events.watchForMissed();
    },
    close: () => [],
  };
}

/** No port leads from the background to itself, so a client that was made here earlier is served directly. */
function adoptClient(client: Marking, channel: Channel, events: Events): void {
  client.redirect?.((old, dispatch) => {
    events.addDispatcher(dispatch);
    for (const { describe, resolve, reject } of old.close()) {
      const { method, args } = describe() as Partial<CallRequest>;
      if (method) channel.call(method, args as unknown[]).then(resolve, reject);
    }
    return channel;
  });
}

/** Our port cannot be hidden from a listener that is there already. Only Chromium tells whether there is one. */
function warnOfEarlierListeners({ onConnect }: typeof chrome.runtime): void {
  if (OURS in onConnect || !onConnect.hasListeners?.()) return;
  console.warn("webext-logins: call installLogins() before adding an onConnect listener, or it sees passwords.");
}

/**
 * Opens the vault in the background, serves the extension's other contexts, and sets `browser.logins`.
 * Call it at the top level, where the browser looks for the listeners that wake a background, and before you add an
 * `onConnect` listener. In a page of the extension it opens nothing, and gives what `connectLogins` would.
 *
 * @throws `invalid` for an unknown or malformed option, and `unsupported` where there is no extension API.
 * @example
 * const logins = installLogins({ protection: "password", autoLockMinutes: 15 });
 */
export function installLogins(options: InstallOptions = {}): Logins {
  checkInstallOptions(options);
  const { browser, contentScripts } = options;
  const existing = existingLogins(browser);
  const client = existing?.[OURS]?.askAddonId && existing[OURS];
  if (existing && !client) return exposeLogins(existing, browser);

  const api = extensionApi(browser);
  const addonId = options.addonId ?? options.keyring?.vault ?? api.runtime.id;
  if (isOtherOwnContext(api)) return connectLogins({ browser, addonId });

  const service = createService(api, options, addonId);
  const events = deliverEvents(service, { wake: storageSlot(api, "local", "wake"), told: cacheSlot("told") });
  const channel = directChannel(events, addonId);
  const facade = createFacade(channel.call, () => channel.listen(facade.wanted()));
  events.addDispatcher(facade.dispatch);
  if (client) adoptClient(client, channel, events);

  const serve = (port: chrome.runtime.Port): void =>
    servePort(port, { ...events, addonId, scopeOf: (sender) => scopeOf(sender, api.runtime, contentScripts) });
  warnOfEarlierListeners(api.runtime);
  api.runtime.onConnect.addListener(Object.assign(serve, { [OURS]: true }));
  hidePortFromListeners();
  // An adopted client shares the marking, and with it this context's secrets.
  const marking: Marking = Object.assign(client || {}, { addonId, askAddonId: undefined, redirect: undefined });
  return exposeLogins(Object.defineProperty(facade.api, OURS, { value: marking }), browser);
}
