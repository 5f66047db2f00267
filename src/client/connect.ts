import type { Logins } from "../logins/api.js";
import { createFacade } from "../logins/facade.js";
import { openChannel } from "./channel.js";
import { existingLogins, exposeLogins, extensionApi, knownAddonId, OURS, type MarkedLogins } from "./globals.js";

export interface ConnectOptions {
  /** A webextension-polyfill object, to get `logins` too. */
  browser?: object;
  /** The background's `addonId`. Only the legacy `sdk/self` needs it here. */
  addonId?: string;
}

function createClient(browser?: object): MarkedLogins {
  const channel = openChannel(extensionApi(browser), (notice) => facade.dispatch(notice));
  const facade = createFacade(channel.call, () => channel.listen(facade.wanted()));
  return Object.defineProperty(facade.api, OURS, { value: { askAddonId: () => channel.call("addonId", []) } });
}

/** Gives a page or content script the API that `installLogins` serves, and sets it as `browser.logins`. */
export function connectLogins({ browser, addonId }: ConnectOptions = {}): Logins {
  const api = existingLogins(browser) ?? createClient(browser);
  if (api[OURS]) api[OURS].addonId ??= addonId;
  return exposeLogins(api, browser);
}

/** The add-on id that the background uses. */
export async function resolveAddonId(): Promise<string> {
  const asked = await (connectLogins() as MarkedLogins)[OURS]?.askAddonId?.();
  return (asked as string | undefined) ?? knownAddonId();
}
