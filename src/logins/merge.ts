import { MAX_HISTORY } from "./limits.js";
import { byNewerPassword, justAfter, keptPassword, passwordTime, predates } from "./lineage.js";
import type { LoginSet } from "./login-set.js";
import { collides, sameKey, type PrimaryKey } from "./primary-key.js";
import { sameHistory, sameRecord } from "./record.js";
import { isSecret } from "./reserved.js";
import type { HistoryEntry, LoginRecord } from "./types.js";

type Ranked = [winner: LoginRecord, loser: LoginRecord];

function newerFirst(a: LoginRecord, b: LoginRecord): Ranked {
  return byNewerPassword(a, b) <= 0 ? [a, b] : [b, a];
}

/** Both histories, each password once, with `first` ahead of them. */
function joinHistories(winner: LoginRecord, loser: LoginRecord, first: HistoryEntry[] = []): HistoryEntry[] {
  const earlier = [...winner.history, ...loser.history].sort((a, b) => b.replacedAt - a.replacedAt);
  const entries = [...first, ...earlier];
  return entries
    .filter((entry, index) => entries.findIndex(({ password }) => password === entry.password) === index)
    .slice(0, MAX_HISTORY);
}

/** Both histories, led by the loser's password, so that a skewed clock cannot push that past the limit. */
function displace(winner: LoginRecord, loser: LoginRecord): HistoryEntry[] {
  if (winner.password === loser.password) return joinHistories(winner, loser);
  const replacedAt = Math.max(passwordTime(winner), justAfter(passwordTime(loser)));
  return joinHistories(winner, loser, [{ password: loser.password, replacedAt }]);
}

/** A secret keeps no history, so its time alone must put it after the values that it has replaced. */
function forgetIfSecret(merged: LoginRecord, sides: LoginRecord[]): LoginRecord {
  if (!isSecret(merged)) return merged;
  let { timePasswordChanged } = merged;
  for (const side of sides) {
    const looksNewer = side.password !== merged.password && side.timePasswordChanged > timePasswordChanged;
    if (looksNewer) timePasswordChanged = justAfter(side.timePasswordChanged);
  }
  return { ...merged, timePasswordChanged, history: [] };
}

/** Joins two logins that have no common ancestor. The winner keeps its id, key and password. */
function absorb(winner: LoginRecord, loser: LoginRecord): LoginRecord {
  const hasSamePast = winner.password === loser.password && sameHistory(winner, loser);
  const joined = {
    ...winner,
    usernameField: winner.usernameField || loser.usernameField,
    passwordField: winner.passwordField || loser.passwordField,
    timeCreated: Math.min(winner.timeCreated, loser.timeCreated),
    timeLastUsed: Math.max(winner.timeLastUsed, loser.timeLastUsed),
    timesUsed: Math.max(winner.timesUsed, loser.timesUsed),
    history: hasSamePast ? winner.history : displace(winner, loser),
  };
  return forgetIfSecret(joined, [loser]);
}

/** The side whose password stays, and the history that goes with it. */
function mergePasswords(base: LoginRecord, ours: LoginRecord, theirs: LoginRecord): [LoginRecord, HistoryEntry[]] {
  if (sameRecord(ours, theirs)) return [ours, ours.history];
  if (!keptPassword(base, ours) && !keptPassword(base, theirs)) {
    const [winner, loser] = newerFirst(ours, theirs);
    return [winner, displace(winner, loser)];
  }
  const [winner, loser]: Ranked = keptPassword(base, ours) ? [theirs, ours] : [ours, theirs];
  return [winner, sameHistory(base, loser) ? winner.history : joinHistories(winner, loser)];
}

function mergeFields(base: LoginRecord, ours: LoginRecord, theirs: LoginRecord): LoginRecord {
  function pick<Field extends keyof LoginRecord>(field: Field, ifBoth: LoginRecord[Field]): LoginRecord[Field] {
    if (ours[field] === base[field]) return theirs[field];
    return theirs[field] === base[field] ? ours[field] : ifBoth;
  }
  const [winner, history] = mergePasswords(base, ours, theirs);
  const keyed = sameKey(base, ours) ? theirs : ours;
  const isForm = keyed.httpRealm === null;
  // One use can arrive by two ways, the host and roaming. Two uses would differ in their times.
  const isSameUse = ours.timeLastUsed !== base.timeLastUsed && sameRecord(ours, theirs);
  const uses = isSameUse ? ours.timesUsed : theirs.timesUsed + (ours.timesUsed - base.timesUsed);
  const merged = {
    ...keyed,
    password: winner.password,
    timePasswordChanged: winner.timePasswordChanged,
    usernameField: isForm ? pick("usernameField", winner.usernameField) : "",
    passwordField: isForm ? pick("passwordField", winner.passwordField) : "",
    timeCreated: pick("timeCreated", Math.min(ours.timeCreated, theirs.timeCreated)),
    timeLastUsed: pick("timeLastUsed", Math.max(ours.timeLastUsed, theirs.timeLastUsed)),
    timesUsed: Math.min(Math.max(0, uses), Number.MAX_SAFE_INTEGER),
    history,
  };
  return forgetIfSecret(merged, [ours, theirs]);
}

function keepBoth(keeper: LoginRecord, other: LoginRecord, spareId: string): LoginRecord[] {
  return [keeper, { ...other, id: spareId }].map((record) => forgetIfSecret(record, []));
}

function mergeUnrelated(ours: LoginRecord, theirs: LoginRecord, spareId: () => string): LoginRecord[] {
  if (sameKey(ours, theirs)) return [absorb(...newerFirst(theirs, ours))];
  // The id must not lead back to a password that was replaced.
  return predates(theirs, ours) ? keepBoth(ours, theirs, spareId()) : keepBoth(theirs, ours, spareId());
}

/**
 * Merges two versions of one login, each changed since `base`. Null is a removal, or for `base` no known ancestor.
 * A password never loses to one that it replaced, whatever `base` is.
 *
 * Gives no login, one, or two: when the sides disagree on which key a password belongs to, both are kept, and the
 * second takes `spareId`. Follow it with `foldCollisions`.
 */
export function merge(
  base: LoginRecord | null,
  ours: LoginRecord | null,
  theirs: LoginRecord | null,
  spareId: () => string,
): LoginRecord[] {
  if (!ours || !theirs) {
    const survivor = ours ?? theirs;
    return survivor ? [forgetIfSecret(survivor, [])] : [];
  }
  if (!base || predates(ours, base) || predates(theirs, base)) return mergeUnrelated(ours, theirs, spareId);

  const keptCredential = (side: LoginRecord): boolean => sameKey(base, side) && keptPassword(base, side);
  if (!sameKey(ours, theirs) && !keptCredential(ours) && !keptCredential(theirs)) {
    return keepBoth(theirs, ours, spareId());
  }
  return [mergeFields(base, ours, theirs)];
}

/**
 * Restores the primary key around `key`: logins that collide become the one with the newer password, and the other
 * passwords go into its history. The survivor is always replaced, even by its equal, because that counts as an edit
 * and so beats a removal by someone who had not seen the other login.
 */
export function foldCollisions(set: LoginSet, key: PrimaryKey): void {
  const survivors: LoginRecord[] = [];
  for (const record of [...set.group(key)].sort(byNewerPassword)) {
    const index = survivors.findIndex((survivor) => collides(survivor, record));
    const survivor = survivors[index];
    if (!survivor) survivors.push(record);
    else {
      const joined = absorb(survivor, record);
      set.replace(record, null);
      set.replace(survivor, joined);
      survivors[index] = joined;
    }
  }
}
