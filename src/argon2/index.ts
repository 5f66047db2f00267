import type { Kdf } from "../logins/options.js";
import { hash } from "./hash.js";

/** RFC 9106's choice for machines with little memory to spare. `memory` is in KiB. */
const COSTS = { memory: 65_536, passes: 3, lanes: 4 };

function isBetween(value: unknown, least: number, most: number): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;
}

/**
 * Argon2id with 64 MiB and 3 passes, which makes each guess at a password cost memory as well as time.
 * It is plain JavaScript, so the default content security policy allows it.
 *
 * @throws `unsupported` from `unlock`, if a vault uses it and the option is later left out.
 * @example
 * installLogins({ protection: "password", kdf: argon2id });
 */
export const argon2id: Kdf = {
  name: "argon2id",
  costs: COSTS,
  accepts: ({ memory, passes, lanes }) =>
    isBetween(memory, COSTS.memory, 262_144) && isBetween(passes, COSTS.passes, 10) && isBetween(lanes, 1, 16),
  derive: (password, salt, { memory, passes, lanes }) =>
    hash(password, salt, { m: memory!, t: passes!, p: lanes!, dkLen: 32 }),
};
