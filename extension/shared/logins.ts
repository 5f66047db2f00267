import browser from "webextension-polyfill";
import { connectLogins, LoginsError, type HistoryEntry, type Login } from "webext-logins";

/** The page's one connection to the vault. It is also `browser.logins` in the developer tools' console. */
export const logins = connectLogins({ browser });

/** The whole login, or a rejection if it has been removed. */
export async function fetchLogin(id: string): Promise<Login> {
  const login = await logins.get(id);
  if (!login) throw new LoginsError("notFound", "This login has been removed.");
  return login;
}

export async function fetchPassword(id: string): Promise<string> {
  return (await fetchLogin(id)).password;
}

/** Copying a password is the nearest that the manager comes to using it. */
export function recordUse(id: string): void {
  logins.touch(id).catch(() => {
    // The copy worked, and the time of last use is not worth an error.
  });
}

/** All that is needed to create a login again as it was. */
export async function fetchRecord(id: string): Promise<Login & { history: HistoryEntry[] }> {
  const [login, history] = await Promise.all([fetchLogin(id), logins.getHistory(id)]);
  return { ...login, history };
}
