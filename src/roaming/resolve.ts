import { merge } from "../logins/merge.js";
import type { LoginRecord } from "../logins/types.js";
import { byText, digest } from "./bytes.js";
import { covers, hasSeen, joinClocks, type Clock } from "./clock.js";
import { contentOf, PARTS, valuesOf, wholePrint } from "./version.js";
import type { LiveVersion, Part, Tombstone, Version } from "./version.js";

/** No login holds this, so in a base it differs from both sides. */
const NEITHER = "\0";

export interface Resolution {
  version: Version;
  /** New logins, where two sides disagreed on which key a password belongs to. */
  forks: LoginRecord[];
}

function samePart(a: LoginRecord, b: LoginRecord, part: Part): boolean {
  return JSON.stringify(valuesOf(a, part)) === JSON.stringify(valuesOf(b, part));
}

function hasChanged(side: LiveVersion, other: LiveVersion, part: Part): boolean {
  return !hasSeen(other.clock, side.marks[part]);
}

/** A login with the parts that one side left alone, which is all that a three-way merge asks of an ancestor. */
function baseOf(a: LiveVersion, b: LiveVersion): LoginRecord {
  const unchanged = (part: Part): LoginRecord | undefined => {
    if (samePart(a.record, b.record, part)) return a.record;
    if (hasChanged(a, b, part) === hasChanged(b, a, part)) return undefined;
    return hasChanged(a, b, part) ? b.record : a.record;
  };
  const key = unchanged("key") ?? { ...a.record, username: NEITHER };
  const password = unchanged("password") ?? { password: NEITHER, timePasswordChanged: 0 };
  const details = unchanged("details") ?? { usernameField: NEITHER, passwordField: NEITHER, timeCreated: NaN };
  return {
    ...key,
    password: password.password,
    timePasswordChanged: password.timePasswordChanged,
    usernameField: details.usernameField,
    passwordField: details.passwordField,
    timeCreated: details.timeCreated,
    history: [],
  };
}

/** The same on every device that meets this clash, so that they make one new login between them. */
function forkId({ id, record }: LiveVersion): string {
  return digest([id, contentOf(record)], 18);
}

function mergeLive(a: LiveVersion, b: LiveVersion, forks: LoginRecord[]): LiveVersion {
  let record = a.record;
  if (contentOf(a.record) !== contentOf(b.record)) {
    const [merged, ...others] = merge(baseOf(a, b), a.record, b.record, () => forkId(a));
    record = merged!;
    forks.push(...others);
  }
  const marks = { ...a.marks };
  for (const part of PARTS) {
    const isFromA = samePart(record, a.record, part);
    const isFromB = samePart(record, b.record, part);
    if (isFromA === isFromB ? hasChanged(b, a, part) : isFromB) marks[part] = b.marks[part];
  }
  if (b.marks.kept && !hasSeen(a.clock, b.marks.kept)) marks.kept = b.marks.kept;
  return { ...a, record, marks };
}

/** An edit beats a removal. The very login that was removed, come by another way such as the host, is no edit. */
function meetRemoval(live: LiveVersion, tombstone: Tombstone): Version {
  const { kept } = live.marks;
  const wasKept = kept !== null && !hasSeen(tombstone.clock, kept);
  return wasKept || wholePrint(live.record) !== tombstone.print ? live : tombstone;
}

function mergeTwo(a: Version, b: Version, forks: LoginRecord[]): Version {
  if (a.record) return b.record ? mergeLive(a, b, forks) : meetRemoval(a, b);
  if (b.record) return meetRemoval(b, a);
  return a.removedAt >= b.removedAt ? a : b;
}

/** Leaves out each version that another has replaced, and sorts the rest in an order that every device finds. */
function latestOf(versions: Version[]): Version[] {
  const isReplaced = ({ clock }: Version): boolean =>
    versions.some((other) => covers(other.clock, clock) && !covers(clock, other.clock));
  const sortKey = ({ clock, record }: Version): string => JSON.stringify(clock) + contentOf(record);
  const latest = versions.filter((version) => !isReplaced(version));
  return latest.sort((a, b) => byText(sortKey(a), sortKey(b)));
}

function withMostUse(versions: Version[], own: LoginRecord | undefined): Version[] {
  const records = [own, ...versions.map(({ record }) => record)].filter((record) => !!record);
  const timesUsed = Math.max(...records.map((record) => record.timesUsed));
  const timeLastUsed = Math.max(...records.map((record) => record.timeLastUsed));
  return versions.map((version) =>
    version.record ? { ...version, record: { ...version.record, timesUsed, timeLastUsed } } : version,
  );
}

/**
 * Joins versions of one login into one that has seen them all. Devices that hold the same versions get the same result,
 * so a merge is no new edit. `own` is the login in the vault, and `advance` adds an edit of this device's to a clock.
 */
export function resolve(
  versions: Version[],
  own: LoginRecord | undefined,
  advance: (clock: Clock) => Clock,
): Resolution {
  const forks: LoginRecord[] = [];
  const latest = withMostUse(latestOf(versions), own);
  const version = latest.reduce((a, b) => ({ ...mergeTwo(a, b, forks), clock: joinClocks(a.clock, b.clock) }));
  // Merges in different orders can give one clock two contents. Then only a new edit can replace both.
  const isTied = latest.some(
    (other) => covers(other.clock, version.clock) && contentOf(other.record) !== contentOf(version.record),
  );
  return { version: isTied ? { ...version, clock: advance(version.clock) } : version, forks };
}
