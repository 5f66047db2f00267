import type { LoginRecord } from "../logins/types.js";
import { digest } from "./bytes.js";
import { sameClock, type Clock, type Dot } from "./clock.js";

/** The parts of a login that merge apart from each other. */
export const PARTS = ["key", "password", "details"] as const;
export type Part = (typeof PARTS)[number];

/** The edit that last changed each part. With the clocks, they stand in for a common ancestor. */
export interface Marks extends Record<Part, Dot> {
  /** The last edit that stored the login as it was, which counts against a removal. */
  kept: Dot | null;
}

export interface LiveVersion {
  id: string;
  clock: Clock;
  marks: Marks;
  record: LoginRecord;
}

export interface Tombstone {
  id: string;
  clock: Clock;
  record: null;
  /** Says which tombstones are recent enough to be worth their room, and nothing else. */
  removedAt: number;
  /** The `whole` print of what was removed. */
  print: string;
}

/** One state of one login. */
export type Version = LiveVersion | Tombstone;

/** Short digests that show which parts have changed, without keeping a replaced secret. */
export type Prints = Record<Part | "whole", string>;

const PRINT_BYTES = 6;

export function valuesOf(record: LoginRecord, part: Part): unknown[] {
  if (part === "key") return [record.origin, record.httpRealm, record.formActionOrigin, record.username];
  if (part === "password") return [record.password, record.timePasswordChanged];
  return [record.usernameField, record.passwordField, record.timeCreated];
}

/** All of a login but how often and when it was used, which only ever rises and so needs no clock. */
export function contentOf(record: LoginRecord | null): string {
  if (!record) return "";
  const history = record.history.map(({ password, replacedAt }) => [password, replacedAt]);
  return JSON.stringify([...PARTS.map((part) => valuesOf(record, part)), history]);
}

export function wholePrint(record: LoginRecord): string {
  return digest(contentOf(record), PRINT_BYTES);
}

export function printsOf(record: LoginRecord): Prints {
  const print = (part: Part): string => digest(valuesOf(record, part), PRINT_BYTES);
  return { key: print("key"), password: print("password"), details: print("details"), whole: wholePrint(record) };
}

export function sameVersion(a: Version, b: Version): boolean {
  return sameClock(a.clock, b.clock) && contentOf(a.record) === contentOf(b.record);
}

export function sameUse(a: LoginRecord | null, b: LoginRecord | null): boolean {
  return a?.timesUsed === b?.timesUsed && a?.timeLastUsed === b?.timeLastUsed;
}
