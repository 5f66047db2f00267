import { LoginsError } from "../logins/errors.js";

export function damagedError(): LoginsError {
  return new LoginsError(
    "corrupt",
    "Part of the vault is damaged. sync() repairs it from the host, if there is one. " +
      "Otherwise read out the rest with search({ skipDamaged: true }), and call reset().",
  );
}

export function lostVaultError(): LoginsError {
  return new LoginsError(
    "corrupt",
    "This profile's vault is missing or unreadable. Restore the profile from a backup, or call reset() to start again.",
  );
}

export function newerFormatError(): LoginsError {
  return new LoginsError("unsupported", "A newer release of webext-logins wrote this vault. Update the extension.");
}

export function storageError(what: string, error: unknown): LoginsError {
  if (error instanceof LoginsError) return error;
  const { name, message } = error as Error;
  const advice = /quota/i.test(name + message)
    ? "Free some disk space, or add the unlimitedStorage permission."
    : "Try again, and check that the browser may keep site data.";
  return new LoginsError("storage", `${what} failed (${name}: ${message}). ${advice}`);
}

export function interruptedError(): LoginsError {
  return new LoginsError(
    "storage",
    "The browser closed the connection to IndexedDB, so nothing was written. Try again.",
  );
}

export function lockedError(): LoginsError {
  return new LoginsError("locked", "The vault is locked. Call unlock().");
}

export function secondWriterError(): LoginsError {
  return new LoginsError(
    "storage",
    "Something else wrote to the vault during this call, which may not have taken effect. Call installLogins() once, in the background.",
  );
}
