import { connectLogins } from "../client/connect.js";
import { OURS, type MarkedLogins } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import { invalid } from "../logins/errors.js";
import { createSecrets } from "./secrets.js";
import { storageArea, withLock } from "./surroundings.js";
import type { Secrets } from "./types.js";

/** An API object or its marking keeps the secrets here, so that every module and bundle of a context shares one order of calls. */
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
  const marking = (logins as MarkedLogins)[OURS];
  const holder = (SECRETS in logins ? logins : (marking ?? logins)) as { [SECRETS]?: Secrets };
  const addonId = async (): Promise<unknown> => marking?.askAddonId?.() ?? marking?.addonId;
  if (!holder[SECRETS]) {
    Object.defineProperty(holder, SECRETS, { value: createSecrets(logins, { withLock, storageArea, addonId }) });
  }
  return holder[SECRETS]!;
}
