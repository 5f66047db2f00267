import browser from "webextension-polyfill";
import { connectLogins, LoginsError, type HistoryEntry, type Login } from "webext-logins";

/** All that is needed to create a login again as it was. */
export type WholeLogin = Login & { history: HistoryEntry[] };

const CALLS_AT_ONCE = 500;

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

export async function fetchRecord(id: string): Promise<WholeLogin> {
  const [login, history] = await Promise.all([fetchLogin(id), logins.getHistory(id)]);
  return { ...login, history };
}

async function withHistory(login: Login): Promise<WholeLogin> {
  return { ...login, history: await logins.getHistory(login.id) };
}

export async function withHistories(found: Login[]): Promise<WholeLogin[]> {
  const whole: WholeLogin[] = [];
  for (let start = 0; start < found.length; start += CALLS_AT_ONCE) {
    const batch = found.slice(start, start + CALLS_AT_ONCE);
    whole.push(...(await Promise.all(batch.map(withHistory))));
  }
  return whole;
}

/** For many logins, one read of the vault costs less than a call for each. */
export async function fetchRecords(ids: string[]): Promise<WholeLogin[]> {
  if (ids.length <= CALLS_AT_ONCE) return Promise.all(ids.map(fetchRecord));
  const wanted = new Set(ids);
  const all = await logins.search({ skipDamaged: true });
  return withHistories(all.filter(({ id }) => wanted.has(id)));
}
