import type { Logins } from "../logins/api.js";
import { createFacade } from "../logins/facade.js";
import { warnOfUndefined } from "../logins/undefined-filter.js";
import { openChannel } from "./channel.js";
import { existingLogins, exposeLogins, extensionApi, knownAddonId, OURS } from "./globals.js";
import type { MarkedLogins, Marking } from "./globals.js";
import { hidePortFromListeners } from "./own-ports.js";

/** The options of `connectLogins`. */
export interface ConnectOptions {
  /** A webextension-polyfill object, to get `logins` too. */
  browser?: object;
  /** The background's `addonId`. Only the legacy `sdk/self` needs it here. */
  addonId?: string;
}

function createClient(browser?: object): MarkedLogins {
  const facade = createFacade(
    (method, args) => {
      if (method === "search" || method === "count") warnOfUndefined(args[0]);
      return channel.call(method, args);
    },
    () => channel.listen(facade.wanted()),
  );
  let channel = openChannel(extensionApi(browser), facade.dispatch);
  hidePortFromListeners();
  const marking: Marking = {
    askAddonId: () => channel.call("addonId", []),
    redirect(replace) {
      channel = replace(channel, facade.dispatch);
      channel.listen(facade.wanted());
    },
  };
  return Object.defineProperty(facade.api, OURS, { value: marking });
}

/**
 * Gives any context the API that `installLogins` serves, and sets it as `browser.logins`. In the background it may
 * come before or after `installLogins`.
 *
 * @throws `unsupported` where there is no extension API. Its calls reject with that if the background does not answer.
 * @example
 * const logins = connectLogins();
 * const [login] = await logins.search({ origin: "https://example.com" });
 */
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
