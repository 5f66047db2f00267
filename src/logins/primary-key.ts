import type { Login } from "./types.js";

export type PrimaryKey = Pick<Login, "origin" | "httpRealm" | "formActionOrigin" | "username">;

/**
 * The primary key without its action, as text. A blank action collides with every other, so the relation is not
 * transitive and no unique index can hold it: logins are grouped by this, and actions compared within the group.
 * It is part of the vault's format.
 */
export function groupOf({ origin, username, httpRealm }: PrimaryKey): string {
  return httpRealm === null ? `${origin}\0${username}` : `${origin}\0${username}\0${httpRealm}`;
}

export function sameKey(a: PrimaryKey, b: PrimaryKey): boolean {
  return a.formActionOrigin === b.formActionOrigin && groupOf(a) === groupOf(b);
}

/** Whether two logins may not both exist. */
export function collides(a: PrimaryKey, b: PrimaryKey): boolean {
  return (
    (a.formActionOrigin === b.formActionOrigin || a.formActionOrigin === "" || b.formActionOrigin === "") &&
    groupOf(a) === groupOf(b)
  );
}
