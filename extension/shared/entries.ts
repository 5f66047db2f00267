import type { Login } from "webext-logins";

/** A login as the pages hold it: without its password. */
export interface Entry extends Omit<Login, "password"> {
  /** The origin without the parts that most origins share, for sorting. */
  site: string;
  /** Every login with this password, this one too, if they belong to more than one account. */
  reusedBy?: Entry[];
}

type Place = Pick<Login, "origin" | "httpRealm">;

export function siteOf(origin: string): string {
  return origin.replace(/^(addon:|[^:]+:\/\/(?=.)(www\.)?)/, "");
}

/** `origin (realm)`, or the origin alone. */
export function placeOf({ origin, httpRealm }: Place): string {
  return httpRealm ? `${origin} (${httpRealm})` : origin;
}

/** As `placeOf`, but a form login leaves out `https://`, as an address bar does. */
export function titleOf(login: Place): string {
  return login.httpRealm === null ? login.origin.replace(/^https:\/\//, "") : placeOf(login);
}

export function isWebOrigin(origin: string): boolean {
  return /^https?:\/\//.test(origin);
}

/** Notes which logins share a password, and lets go of the passwords. */
export function toEntries(found: Login[]): Entry[] {
  const byPassword = new Map<string, Entry[]>();
  const entries = found.map(({ password, ...rest }): Entry => {
    const entry = { ...rest, site: siteOf(rest.origin) };
    const group = byPassword.get(password);
    if (group) group.push(entry);
    else byPassword.set(password, [entry]);
    return entry;
  });
  for (const group of byPassword.values()) {
    // One account often has several logins, such as one for http and one for https. That is not reuse.
    if (group.every(({ site, username }) => site === group[0]?.site && username === group[0].username)) continue;
    for (const entry of group) entry.reusedBy = group;
  }
  return entries;
}
