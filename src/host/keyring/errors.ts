import { keyringError, type LoginsError } from "../../logins/errors.js";
import { errorName } from "./bus.js";

export function keyringLocked(): LoginsError {
  return keyringError("keyringLocked", "The keyring is locked, or wants your consent. Unlock it, or sync by hand.");
}

export function keyringStopped(): LoginsError {
  return keyringError("noKeyring", "The keyring stopped or restarted during the call. Try again.");
}

export function noCollection(name: string): LoginsError {
  return keyringError(
    "noKeyring",
    `The keyring has no ${name} collection. Make one in your keyring's manager, or choose another with: npx webext-logins install --collection`,
  );
}

/** Whether a call failed because its item or collection no longer exists. */
export function isGone(error: unknown): boolean {
  return /\.(NoSuchObject|UnknownObject|UnknownMethod|UnknownInterface)$/.test(errorName(error) ?? "");
}

/** Gives a provider's error its reason. Its text is left out, because it might quote a secret. */
export function explainBusError(error: unknown): LoginsError | undefined {
  const name = errorName(error);
  if (!name) return undefined;
  if (name.endsWith(".IsLocked")) return keyringLocked();
  if (/\.(NoReply|ServiceUnknown|NameHasNoOwner|NoSession|Disconnected)$/.test(name)) return keyringStopped();
  return keyringError("noKeyring", `The keyring refused a call (${name}). Run: npx webext-logins doctor`);
}
