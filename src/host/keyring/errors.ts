import { keyringError, type LoginsError } from "../../logins/errors.js";
import { advisedError } from "../../protocol/advice.js";
import { errorName } from "./bus.js";
import { collectionName } from "./collection-name.js";

export function keyringLocked(collection?: string): LoginsError {
  const subject = collection ? `The keyring (${collectionName(collection)})` : "The keyring";
  return keyringError("keyringLocked", `${subject} is locked, or wants your consent. Unlock it, or sync by hand.`);
}

export function collectionClosed(vault: string, collection: string, provider = "other"): LoginsError {
  const name = collectionName(collection);
  const place = provider === "other" ? name : `${name} of ${provider}`;
  return advisedError(
    "keyringLocked",
    `Vault ${vault} is kept in the keyring ${place}, which is not open. Open it. If it is lost for good, start again`,
    `set-aside --vault ${vault} --force`,
  );
}

export function keyringStopped(): LoginsError {
  return keyringError("noKeyring", "The keyring stopped or restarted during the call. Try again.");
}

export function noCollection(name: string): LoginsError {
  return advisedError(
    "noKeyring",
    `The keyring has no ${name} collection. Make one in your keyring's manager, or choose another`,
    "install --vault NAME --collection ALIAS",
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
  return advisedError("noKeyring", `The keyring refused a call (${name}). Run`, "doctor");
}
