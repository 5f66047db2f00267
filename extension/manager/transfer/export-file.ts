import type { Login, LoginInput } from "webext-logins";
import { writeLogins, type WriteFormat } from "webext-logins/transfer";
import { logins } from "../../shared/logins.js";

const CALLS_AT_ONCE = 500;
/** Long enough for a browser that asks where to save. */
const URL_LIFE_MS = 60_000;

async function withHistories(found: Login[]): Promise<LoginInput[]> {
  const whole: LoginInput[] = [];
  for (let start = 0; start < found.length; start += CALLS_AT_ONCE) {
    const batch = found.slice(start, start + CALLS_AT_ONCE);
    whole.push(
      ...(await Promise.all(batch.map(async (login) => ({ ...login, history: await logins.getHistory(login.id) })))),
    );
  }
  return whole;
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

  const revoke = (): void => {
    URL.revokeObjectURL(link.href);
    logins.onStatusChanged.removeListener(revokeOnLock);
  };
  const revokeOnLock = ({ state }: { state: string }): void => void (state === "unlocked" || revoke());
  logins.onStatusChanged.addListener(revokeOnLock);
  setTimeout(revoke, URL_LIFE_MS);
}
