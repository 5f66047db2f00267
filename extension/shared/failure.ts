import type { LoginsError } from "webext-logins";
import { describeError } from "webext-logins/ui";
import { t } from "./text.js";

/** A rejection, or the plain error in a status or an import report. */
export type Failure = Pick<LoginsError, "message"> &
  Partial<Pick<LoginsError, "code" | "field" | "reason" | "existingId" | "fix">>;

/** Words a failure for a person. Where the library's message holds the details, that is used. */
export function explain(failure: Failure): string {
  const { code, message } = failure;
  if (code === "duplicate" || code === "notFound") return t(`error_${code}`);
  if (code === "keyring" || code === "permission" || code === "locked") return describeError(failure);
  return message;
}
