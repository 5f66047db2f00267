import type { Protection, UnlockOptions } from "../../logins/types.js";
import { device } from "./device.js";
import { keyring } from "./keyring.js";
import { passkey } from "./passkey.js";
import { password } from "./password.js";
import type { Way } from "./way.js";

/** A mode is named after the way that its vault always has. */
export const WAYS = { device, keyring, password, passkey } satisfies Record<string, Way>;

/** The way that what the caller gave is for, or else the mode's own. */
export function wayFor(mode: Protection, given: UnlockOptions): Way {
  if (given.passkey) return passkey;
  if (given.password !== undefined) return password;
  return WAYS[mode];
}
