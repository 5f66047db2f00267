import type { Notice } from "../logins/api.js";
import { sameLogin, toLogin } from "../logins/record.js";
import type { Change } from "../vault/login-table.js";

/** Joins the steps on one login, so that listeners see only states that were stored. */
function joinSteps(changes: Change[]): Change[] {
  // That spares a large import a map of all its logins.
  if (!changes.some(([previous]) => previous)) return changes;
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
  return joined;
}

/** One job's changes as events. */
export function noticesOf(changes: Change[]): Notice[] {
  const notices: Notice[] = [];
  for (const [previous, next] of joinSteps(changes)) {
    if (previous && next) {
      if (!sameLogin(previous, next)) notices.push(["onChanged", toLogin(next), toLogin(previous)]);
    } else if (next) notices.push(["onCreated", toLogin(next)]);
    else if (previous) notices.push(["onRemoved", toLogin(previous)]);
  }
  return notices;
}
