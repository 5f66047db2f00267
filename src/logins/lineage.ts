// Which of two passwords is the newer. Clocks go wrong and imports bring old times, so what a login's history shows
// comes before what its times say.
import { MAX_HISTORY, MAX_TIME } from "./limits.js";
import { isSecret } from "./reserved.js";
import type { LoginRecord } from "./types.js";

/** The latest time that a login gives to any change of its password. No change makes it fall. */
export function passwordTime({ timePasswordChanged, history }: LoginRecord): number {
  return Math.max(timePasswordChanged, ...history.map(({ replacedAt }) => replacedAt));
}

/** The instant after `time`, as far as a login can hold it. */
export function justAfter(time: number): number {
  return Math.min(time + 1, MAX_TIME);
}

/** The `replacedAt` for the password of `stored`: now, unless the clock is behind the login's own times. */
export function replacementTime(stored: LoginRecord, now: number): number {
  const latest = passwordTime(stored);
  return now < latest ? justAfter(latest) : now;
}

/** When a login last had this password replaced, or -Infinity if its history does not show that. */
function lastReplaced({ history }: LoginRecord, password: string): number {
  const entries = history.filter((entry) => entry.password === password);
  return Math.max(...entries.map(({ replacedAt }) => replacedAt));
}

/** After A, B and A again, each side's history has the other's password. So only what `other` has not seen counts. */
function showsReplacementOf(login: LoginRecord, other: LoginRecord): boolean {
  return lastReplaced(login, other.password) > lastReplaced(other, other.password);
}

function hasReplaced(login: LoginRecord, other: LoginRecord): boolean {
  return login.password !== other.password && showsReplacementOf(login, other) && !showsReplacementOf(other, login);
}

/** Whether `side` has the password of `base`, and has had no other in between. */
export function keptPassword(base: LoginRecord, side: LoginRecord): boolean {
  return (
    base.password === side.password &&
    base.timePasswordChanged === side.timePasswordChanged &&
    !showsReplacementOf(side, base)
  );
}

/** Whether `login` has a password that `other` has since replaced, so that it cannot descend from `other`. */
export function predates(login: LoginRecord, other: LoginRecord): boolean {
  if (hasReplaced(other, login)) {
    const wasSetAgain = login.timePasswordChanged > lastReplaced(other, login.password);
    return !wasSetAgain;
  }
  // A secret has no history, but each of its values has a later time than the one before.
  const isBareSecret = isSecret(login) && !login.history.length;
  return isBareSecret && login.password !== other.password && login.timePasswordChanged < other.timePasswordChanged;
}

/** Whether the histories show two changes from one earlier password, neither of which can have followed the other. */
function areSiblings(a: LoginRecord, b: LoginRecord): boolean {
  const once = (login: LoginRecord, password: string): boolean => lastReplaced(login, password) > -Infinity;
  const mayHaveForgotten = a.history.length >= MAX_HISTORY || b.history.length >= MAX_HISTORY;
  if (mayHaveForgotten || once(a, b.password) || once(b, a.password)) return false;
  return a.history.some(({ password }) => once(b, password));
}

function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Sorts the newer password first. Ties are broken by content, so that every replica picks the same one. */
export function byNewerPassword(a: LoginRecord, b: LoginRecord): number {
  if (hasReplaced(a, b)) return -1;
  if (hasReplaced(b, a)) return 1;
  const byStatedTime = b.timePasswordChanged - a.timePasswordChanged;
  if (byStatedTime && areSiblings(a, b)) return byStatedTime;
  return (
    passwordTime(b) - passwordTime(a) ||
    b.history.length - a.history.length ||
    byStatedTime ||
    compareText(a.id, b.id) ||
    compareText(a.password, b.password)
  );
}
