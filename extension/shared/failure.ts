import type { LoginsError } from "webext-logins";
import { t } from "./text.js";

/** A rejection, or the plain error in a status or an import report. */
export type Failure = Pick<LoginsError, "message"> &
  Partial<Pick<LoginsError, "code" | "field" | "reason" | "existingId" | "fix">>;

/** Words a failure for a person. Where the library's message holds the details, that is used. */
export function explain({ code, reason, message }: Failure): string {
  if (code === "keyring" && reason && reason !== "hostFailed" && reason !== "full") return t(`error_${reason}`);
  if (code === "duplicate" || code === "wrongPassword" || code === "notFound" || code === "permission") {
    return t(`error_${code}`);
  }
  return message;
}
