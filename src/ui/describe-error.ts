import type { ErrorData } from "../logins/errors.js";
import { ENGLISH_MESSAGES, type MessageName } from "./messages.js";
import { t } from "./text.js";

/** A rejection of any kind, or the plain error in a status. */
export function asErrorData(error: unknown): Partial<ErrorData> {
  return typeof error === "object" && error ? error : {};
}

export function lacksKeyringPermission(error: unknown): boolean {
  const { code, message } = asErrorData(error);
  return code === "permission" && String(message).includes("nativeMessaging");
}

function messageNameOf(error: unknown): MessageName {
  const { code, reason, field } = asErrorData(error);
  if (lacksKeyringPermission(error)) return "error_keyringPermission";
  if (code === "permission" && reason === "dismissed") return "error_passkeyDismissed";
  if (code === "limit" && field === "roaming") return "error_roamingFull";
  const isKeyring = code === "keyring";
  const name = `error_${isKeyring ? reason : code}`;
  if (name in ENGLISH_MESSAGES) return name as MessageName;
  return isKeyring ? "error_hostFailed" : "error_unknown";
}

/** The words for an error, without its `fix`. */
export function describeCause(error: unknown): string {
  return t(messageNameOf(error));
}

/**
 * Words an error for an end user: what happened and what to do, with the address or the command of its `fix`. It takes
 * a rejection or the error in a status, never throws, and never quotes a message.
 *
 * @example
 * await logins.sync().catch((error) => (output.textContent = describeError(error)));
 */
export function describeError(error: unknown): string {
  const cause = describeCause(error);
  const { fix } = asErrorData(error);
  if (fix?.url) return `${cause} ${t("seeUrl", fix.url)}`;
  if (fix?.command) return `${cause} ${t("runCommand")} ${fix.command}`;
  return cause;
}
