import { keyringError, type LoginsError } from "../../logins/errors.js";
import { advisedError } from "../../protocol/advice.js";
import { errorCode } from "../files.js";

/** The library passes on only the Keychain's words for errSecUserCanceled and errSecAuthFailed, or their numbers. */
const REFUSED = /cancel|passphrase you entered is not correct|-128\b|-25293\b/i;
/** Likewise for errSecInteractionNotAllowed: the Keychain is locked, and can show no dialog. */
const CANNOT_ASK = /interaction is not allowed|-25308\b/i;
/** How Node and the library, always in English, say that they have no file to load. */
const ABSENT = /^(Cannot find (module|package|native binding)|Unsupported (OS|architecture))/;

/** Gives a failure of `@napi-rs/keyring` its reason. Its text is left out, because it might quote a secret. */
export function explainNativeError(error: unknown): LoginsError {
  const code = errorCode(error);
  const text = code === "PlatformFailure" ? (error as Error).message : "";
  if (code === "NoStorageAccess" || CANNOT_ASK.test(text)) {
    return keyringError("keyringLocked", "The keyring is locked, or access to it was refused. Unlock it.");
  }
  // The Keychain's words may be in any language, and to retry a refusal is to show the dialog again.
  if (REFUSED.test(text) || (code === "PlatformFailure" && process.platform === "darwin")) {
    return keyringError("dismissed", "Access to the keyring was refused. Try again, and allow it.");
  }
  return advisedError("noKeyring", `The system's keyring failed (${code}). Run`, "doctor");
}

/** The library tries several files, and chains each failure to the one before. It keeps their words, but no codes. */
function listCauses(error: unknown): Error[] {
  return error instanceof Error ? [error, ...listCauses(error.cause)] : [];
}

/** Says why `@napi-rs/keyring` did not load. No secret has been read by then, so the system's words are safe. */
export function explainLoadError(error: unknown): LoginsError {
  const refusal = listCauses(error).find(({ message }) => !ABSENT.test(message));
  if (!refusal) {
    const text = `The host has no @napi-rs/keyring for ${process.platform} on ${process.arch}`;
    return advisedError("noKeyring", `${text}. Install the package with its optional dependencies, and run`, "install");
  }
  const words = refusal.message.replace(/\s+/g, " ").trim();
  const remedy =
    process.platform === "win32"
      ? "It needs VCRUNTIME140.dll: install the Microsoft Visual C++ Redistributable, or see if a policy blocks the file."
      : "Check that the file is whole, and that the system allows it.";
  return keyringError("noKeyring", `The system cannot load the host's keyring addon (${words}). ${remedy}`);
}
