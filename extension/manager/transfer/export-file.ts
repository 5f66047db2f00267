import type { Status } from "webext-logins";
import { writeLogins, type WriteFormat } from "webext-logins/transfer";
import { logins, withHistories } from "../../shared/logins.js";

/** Long enough for a browser that asks where to save. */
const URL_LIFE_MS = 60_000;

/** The address gives the passwords for as long as it lives, so a lock ends it early. */
function revokeLater(url: string): void {
  function revoke(): void {
    URL.revokeObjectURL(url);
    logins.onStatusChanged.removeListener(revokeOnLock);
  }
  function revokeOnLock({ state }: Status): void {
    if (state !== "unlocked") revoke();
  }
  logins.onStatusChanged.addListener(revokeOnLock);
  setTimeout(revoke, URL_LIFE_MS);
}

/** Saves every login through the browser's own download, which needs no permission. */
export async function exportFile(
  format: WriteFormat,
  options: { exact: boolean; skipDamaged: boolean },
): Promise<void> {
  const found = await logins.search({ skipDamaged: options.skipDamaged });
  const text = writeLogins(format === "json" ? await withHistories(found) : found, format, { exact: options.exact });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: format === "json" ? "application/json" : "text/csv" }));
  link.download = `logins.${format}`;
  link.click();
  revokeLater(link.href);
}
