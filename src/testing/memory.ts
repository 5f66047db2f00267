import { checkInstallOptions } from "../background/options.js";
import { Service } from "../background/service.js";
import { OURS } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import { readChoice, readFields } from "../logins/input.js";
import type { BaseDomain } from "../logins/types.js";
import { baseDomain as defaultBaseDomain } from "../public-suffix/index.js";
import { memoryPlatform } from "./memory-platform.js";

export { LoginsError } from "../logins/errors.js";

/** The options of `createMemoryLogins`. */
export interface MemoryOptions {
  /** A login with no origin gets `addon:<addonId>`. Default: `"memory"`. */
  addonId?: string;
  /** There is no host, so no `keyring` mode. Default: `"device"`. */
  protection?: "device" | "password";
  /** For `acceptDifferentSubdomains`. Default: the one of `webext-logins/public-suffix`. */
  baseDomain?: BaseDomain;
}

/**
 * A new, empty `browser.logins` for unit tests. It is the background's own code, with its storage in memory.
 *
 * @throws `invalid` for an unknown or malformed option.
 * @example
 * const logins = createMemoryLogins();
 * const secrets = connectSecrets(logins);
 */
export function createMemoryLogins(options: MemoryOptions = {}): Logins {
  readFields(options, "options", ["addonId", "protection", "baseDomain"]);
  const { addonId = "memory", protection = "device", baseDomain = defaultBaseDomain } = options;
  readChoice(protection, "protection", ["device", "password"]);
  checkInstallOptions(options);
  const { api } = new Service({ platform: memoryPlatform(protection), addonId, install: { addonId, baseDomain } });
  return Object.defineProperty(api, OURS, { value: { addonId } });
}
