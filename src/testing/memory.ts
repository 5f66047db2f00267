import { checkInstallOptions } from "../background/options.js";
import { Service } from "../background/service.js";
import type { Logins } from "../logins/api.js";
import { readChoice, readFields } from "../logins/input.js";
import type { BaseDomain } from "../logins/types.js";
import { baseDomain as defaultBaseDomain } from "../public-suffix/index.js";
import { memoryPlatform } from "./memory-platform.js";

export { LoginsError } from "../logins/errors.js";

export interface MemoryOptions {
  /** Default: `"memory"`. */
  addonId?: string;
  /** There is no host, so no `keyring` mode. Default: `"device"`. */
  protection?: "device" | "password";
  /** Default: the one of `webext-logins/public-suffix`. */
  baseDomain?: BaseDomain;
}

/** A new, empty `browser.logins` for unit tests. It is the background's own code, with its storage in memory. */
export function createMemoryLogins(options: MemoryOptions = {}): Logins {
  readFields(options, "options", ["addonId", "protection", "baseDomain"]);
  const { addonId = "memory", protection = "device", baseDomain = defaultBaseDomain } = options;
  readChoice(protection, "protection", ["device", "password"]);
  checkInstallOptions(options);
  return new Service({ platform: memoryPlatform(protection), addonId, install: { addonId, baseDomain } }).api;
}
