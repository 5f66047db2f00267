import type { Notice } from "../logins/api.js";
import { sameLogin, toLogin } from "../logins/record.js";
import type { Change } from "../vault/login-table.js";

/** One job's changes as events. Steps on one login are joined, so that listeners see only states that were stored. */
export function noticesOf(changes: Change[]): Notice[] {
  const joined: Change[] = [];
  const open = new Map<string, Change>();
  for (const [previous, next] of changes) {
    let change = previous && open.get(previous.id);
    if (change) {
      open.delete(previous!.id);
      change[1] = next;
    } else {
      change = [previous, next];
      joined.push(change);
    }
    if (next) open.set(next.id, change);
  }
  const notices: Notice[] = [];
  for (const [previous, next] of joined) {
    if (previous && next) {
      if (!sameLogin(previous, next)) notices.push(["onChanged", toLogin(next), toLogin(previous)]);
    } else if (next) notices.push(["onCreated", toLogin(next)]);
    else if (previous) notices.push(["onRemoved", toLogin(previous)]);
  }
  return notices;
}
