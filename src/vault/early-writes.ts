// Until its first sync a vault keeps no outbox. But that sync must know whether a login was written before or after
// the host saw its removal. A login's own times mostly tell, and this covers the writes that they do not show: an
// import, a new username, an unchanged `store`.
import { passwordTime } from "../logins/lineage.js";
import type { LoginRecord } from "../logins/types.js";
import type { Change } from "./login-table.js";

export interface EarlyWrites {
  /** The last few, oldest first. */
  recent: [id: string, time: number][];
  /** No other such write came later than this. */
  others: number;
}

/** They are stored with every commit, so they must stay small. */
const MAX_RECENT = 8;
const MAX_ID_LENGTH = 64;
const NONE: EarlyWrites = { recent: [], others: 0 };

function latestOwnTime(login: LoginRecord): number {
  return Math.max(login.timeCreated, login.timeLastUsed, passwordTime(login));
}

/** Gives `before` itself if there is nothing to add. */
export function withEarlyWrites(before: EarlyWrites | undefined, changes: Change[]): EarlyWrites | undefined {
  const now = Date.now();
  const ids = changes.flatMap(([, next]) => (next && latestOwnTime(next) < now ? next.id : []));
  if (!ids.length) return before;

  const { recent, others } = before ?? NONE;
  if (ids.length > MAX_RECENT || ids.some((id) => id.length > MAX_ID_LENGTH)) {
    return { recent: [], others: Math.max(now, others, ...recent.map(([, time]) => time)) };
  }
  const times = new Map(recent);
  for (const id of ids) {
    const time = Math.max(now, times.get(id) ?? 0);
    times.delete(id);
    times.set(id, time);
  }
  const all = [...times];
  const dropped = all.slice(0, -MAX_RECENT);
  return { recent: all.slice(-MAX_RECENT), others: Math.max(others, ...dropped.map(([, time]) => time)) };
}

/** A time that is not before this vault's last write of the login. */
export function lastWritten(login: LoginRecord, { recent, others }: EarlyWrites = NONE): number {
  return Math.max(latestOwnTime(login), others, new Map(recent).get(login.id) ?? 0);
}
