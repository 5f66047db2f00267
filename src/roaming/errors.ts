import { LoginsError } from "../logins/errors.js";

export function wrongPassphraseError(): LoginsError {
  return new LoginsError("wrongPassword", "That passphrase does not open the roaming data. Try again.");
}

export function replacedPassphraseError(): LoginsError {
  return new LoginsError(
    "wrongPassword",
    "The roaming passphrase was changed on another device. Call startRoaming() with the new one.",
  );
}

export function otherPassphraseError(): LoginsError {
  return new LoginsError(
    "wrongPassword",
    "storage.sync also holds roaming data under another passphrase. " +
      "If another device of yours uses one, call startRoaming() with it to join them.",
  );
}

export function newerReleaseError(): LoginsError {
  return new LoginsError(
    "unsupported",
    "A newer release of webext-logins wrote some of the roaming data, which is not read here. Update the extension.",
  );
}

export function garbageError(): LoginsError {
  return new LoginsError(
    "corrupt",
    "storage.sync held roaming items that were damaged or forged. They changed nothing, and are being removed.",
  );
}

export function oldCopyError(): LoginsError {
  return new LoginsError(
    "corrupt",
    "An old copy of the roaming data was put back in storage.sync. It changed nothing, and is being replaced.",
  );
}

export function quotaError(counts: { total: number; leftOut: number; budget: number }): LoginsError {
  const { total, leftOut, budget } = counts;
  return new LoginsError(
    "limit",
    `Only ${total - leftOut} of ${total} logins and secrets fit in the ${budget} bytes of storage.sync ` +
      "that roaming may use. The others stay on this device. Remove some, or let fewer roam.",
    { field: "roaming" },
  );
}

export function notRoamingError(): LoginsError {
  return new LoginsError("invalid", "Roaming is off on this device. Call startRoaming() first.");
}
