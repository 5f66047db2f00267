import { keyringError, LoginsError } from "../logins/errors.js";
import { advisedError } from "../protocol/advice.js";
import { explainBusError } from "./keyring/errors.js";

const damage = new WeakSet<object>();

const SET_ASIDE = "set the file aside, and the browsers fill a new one";

export function damagedStore(vault: string, cause: string): LoginsError {
  const error = advisedError(
    "hostFailed",
    `The sealed file of vault ${vault} is damaged: ${cause}. Restore it from a backup, or ${SET_ASIDE}`,
    `set-aside --vault ${vault}`,
  );
  damage.add(error);
  return error;
}

export function isDamage(error: unknown): boolean {
  return damage.has(error as object);
}

export function keyIsGone(vault: string): LoginsError {
  return advisedError(
    "keyMissing",
    `The keyring no longer has the key to the sealed file of vault ${vault}. Restore the keyring, or ${SET_ASIDE}`,
    `set-aside --vault ${vault}`,
  );
}

/** A foreign error's message might quote a login, so only its code and path are passed on. */
export function asHostError(error: unknown): LoginsError {
  const known = error instanceof LoginsError ? error : explainBusError(error);
  if (known) return known;
  const { name, code, syscall, path } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === "ENOSPC" || code === "EDQUOT") {
    return keyringError("hostFailed", "The disk that holds the host's store is full. Free some space.");
  }
  const cause = syscall ? `could not ${syscall} ${path ?? "its store"} (${code})` : `met an unexpected ${name}`;
  return advisedError("hostFailed", `The host ${cause}. Run`, "doctor");
}
