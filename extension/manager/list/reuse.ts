import type { Entry } from "../../shared/entries.js";

/** By fingerprint, the logins of each password that more than one account has. */
export type Reuse = Map<string, Entry[]>;

/** One account often has several logins, such as one for http and one for https. */
function isOneAccount(entries: Entry[]): boolean {
  const { site, username } = entries[0]!;
  return entries.every((entry) => entry.site === site && entry.username === username);
}

export function findReuse(entries: Entry[]): Reuse {
  const firstUsers = new Map<string, Entry>();
  const reuse: Reuse = new Map();
  for (const entry of entries) {
    const { fingerprint } = entry;
    const first = firstUsers.get(fingerprint);
    if (!first) firstUsers.set(fingerprint, entry);
    else if (reuse.has(fingerprint)) reuse.get(fingerprint)!.push(entry);
    else reuse.set(fingerprint, [first, entry]);
  }
  for (const [fingerprint, group] of reuse) {
    if (isOneAccount(group)) reuse.delete(fingerprint);
  }
  return reuse;
}
