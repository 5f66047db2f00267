import { connectLogins } from "../client/connect.js";
import { OURS, type MarkedLogins } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import { invalid } from "../logins/errors.js";
import { createSecrets } from "./secrets.js";
import { storageArea, withLock } from "./surroundings.js";
import type { Secrets } from "./types.js";

/** An API object keeps its secrets here, so that every module and bundle of a context shares one order of calls. */
export const SECRETS = Symbol.for("webext-logins/secrets");

/**
 * Gives API keys, tokens and sessions by name, in the background, a page or an offscreen document.
 * The background must call `installLogins()`.
 *
 * @param logins Default: `connectLogins()`. In a unit test, give it `createMemoryLogins()`.
 * @throws `unsupported` where there is no extension API, and `invalid` if `logins` is not that API.
 * @example
 * const secrets = connectSecrets();
 * await secrets.set("apiKey", "sk-1234");
 * const apiKey = await secrets.get("apiKey");
 */
export function connectSecrets(logins: Logins = connectLogins()): Secrets {
  if (!logins?.search) throw invalid("logins", "logins must be browser.logins.");
  const api = logins as MarkedLogins & { [SECRETS]?: Secrets };
  const addonId = async (): Promise<unknown> => api[OURS]?.askAddonId?.() ?? api[OURS]?.addonId;
  if (!api[SECRETS]) {
    Object.defineProperty(api, SECRETS, { value: createSecrets(api, { withLock, storageArea, addonId }) });
  }
  return api[SECRETS]!;
}
