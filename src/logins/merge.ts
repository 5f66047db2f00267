import { MAX_HISTORY } from "./limits.js";
import type { LoginSet } from "./login-set.js";
import { collides, sameKey, type PrimaryKey } from "./primary-key.js";
import { sameHistory } from "./record.js";
import type { HistoryEntry, LoginRecord } from "./types.js";

function samePassword(a: LoginRecord, b: LoginRecord): boolean {
  return a.password === b.password && a.timePasswordChanged === b.timePasswordChanged;
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The later password first. Ties are broken by content, so that every replica picks the same one. */
function byLaterPassword(a: LoginRecord, b: LoginRecord): number {
  return (
    b.timePasswordChanged - a.timePasswordChanged || compareText(a.id, b.id) || compareText(a.password, b.password)
  );
}

/** Both histories, each password once. `displaced` goes first, so that a skewed clock cannot push it past the limit. */
function joinHistories(winner: LoginRecord, loser: LoginRecord, displaced: boolean): HistoryEntry[] {
  const entries = [...winner.history, ...loser.history].sort((a, b) => b.replacedAt - a.replacedAt);
  if (displaced && loser.password !== winner.password) {
    const replacedAt = Math.max(winner.timePasswordChanged, entries[0]?.replacedAt ?? 0);
    entries.unshift({ password: loser.password, replacedAt });
  }
  return entries
    .filter((entry, index) => entries.findIndex(({ password }) => password === entry.password) === index)
    .slice(0, MAX_HISTORY);
}

/** Joins two logins that have no common ancestor. The winner keeps its id, key and password. */
function absorb(winner: LoginRecord, loser: LoginRecord): LoginRecord {
  return {
    ...winner,
    usernameField: winner.usernameField || loser.usernameField,
    passwordField: winner.passwordField || loser.passwordField,
    timeCreated: Math.min(winner.timeCreated, loser.timeCreated),
    timeLastUsed: Math.max(winner.timeLastUsed, loser.timeLastUsed),
    timesUsed: Math.max(winner.timesUsed, loser.timesUsed),
    history:
      winner.password === loser.password && sameHistory(winner, loser)
        ? winner.history
        : joinHistories(winner, loser, true),
  };
}

function laterFirst(a: LoginRecord, b: LoginRecord): [LoginRecord, LoginRecord] {
  return byLaterPassword(a, b) <= 0 ? [a, b] : [b, a];
}

function mergeFields(base: LoginRecord, ours: LoginRecord, theirs: LoginRecord): LoginRecord {
  const bothChangedPassword = !samePassword(base, ours) && !samePassword(base, theirs);
  const [winner, loser] = bothChangedPassword
    ? laterFirst(ours, theirs)
    : samePassword(base, ours)
      ? [theirs, ours]
      : [ours, theirs];
  const keyed = sameKey(base, ours) ? theirs : ours;
  const pick = <Field extends keyof LoginRecord>(field: Field, ifBoth: LoginRecord[Field]): LoginRecord[Field] =>
    ours[field] === base[field] ? theirs[field] : theirs[field] === base[field] ? ours[field] : ifBoth;
  const isForm = keyed.httpRealm === null;
  const uses = Math.min(Math.max(0, ours.timesUsed + theirs.timesUsed - base.timesUsed), Number.MAX_SAFE_INTEGER);
  return {
    ...keyed,
    password: winner.password,
    timePasswordChanged: winner.timePasswordChanged,
    usernameField: isForm ? pick("usernameField", winner.usernameField) : "",
    passwordField: isForm ? pick("passwordField", winner.passwordField) : "",
    timeCreated: pick("timeCreated", Math.min(ours.timeCreated, theirs.timeCreated)),
    timeLastUsed: pick("timeLastUsed", Math.max(ours.timeLastUsed, theirs.timeLastUsed)),
    timesUsed: uses,
    history:
      !bothChangedPassword && sameHistory(base, loser)
        ? winner.history
        : joinHistories(winner, loser, bothChangedPassword),
  };
}

/**
 * Merges two versions of one login, each changed since `base`. Null is a removal, or for `base` no known ancestor.
 * Gives no login, one, or two: when the sides disagree on which key a password belongs to, both are kept, and ours
 * takes `spareId`. Follow it with `foldCollisions`.
 */
export function merge(
  base: LoginRecord | null,
  ours: LoginRecord | null,
  theirs: LoginRecord | null,
  spareId: () => string,
): LoginRecord[] {
  if (!ours || !theirs) return [ours ?? theirs].filter((record) => record !== null);
  const keptCredential = (side: LoginRecord): boolean => !!base && sameKey(base, side) && samePassword(base, side);
  if (!sameKey(ours, theirs) && !keptCredential(ours) && !keptCredential(theirs)) {
    return [theirs, { ...ours, id: spareId() }];
  }
  return [base ? mergeFields(base, ours, theirs) : absorb(...laterFirst(theirs, ours))];
}

/**
 * Restores the primary key around `key`: logins that collide become the one with the later password, and the other
 * passwords go into its history. The survivor is always replaced, even by its equal, because that counts as an edit
 * and so beats a removal by someone who had not seen the other login.
 */
export function foldCollisions(set: LoginSet, key: PrimaryKey): void {
  const survivors: LoginRecord[] = [];
  for (const record of [...set.group(key)].sort(byLaterPassword)) {
    const index = survivors.findIndex((survivor) => collides(survivor, record));
    const survivor = survivors[index];
    if (!survivor) survivors.push(record);
    else {
      set.replace(record, null);
      set.replace(survivor, (survivors[index] = absorb(survivor, record)));
    }
  }
}
