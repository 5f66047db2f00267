import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { isSecret, SECRET_REALM, type SecretCondition } from "../logins/reserved.js";
import type { LoginSet } from "../logins/login-set.js";
import type { LoginRecord } from "../logins/types.js";

/** A query for secrets that names no origin means this extension's: a shared keyring vault may hold others' too. */
export function narrowToOwnSecrets(query: unknown, ownOrigin: string): unknown {
  const fields = query as Fields | undefined;
  if (fields?.httpRealm !== SECRET_REALM || "origin" in fields || "hostname" in fields) return query;
  return { ...fields, origin: ownOrigin };
}

/** Throws `notFound` if the secret with this record's key is no longer as `condition` says. */
export function checkCondition(set: LoginSet, record: LoginRecord, condition: unknown): void {
  const expected = (condition as SecretCondition | undefined)?.ifPassword;
  if (expected === undefined || !isSecret(record)) return;
  const [stored] = set.group(record);
  if ((stored?.password ?? null) !== expected) throw new LoginsError("notFound", "The secret has changed meanwhile.");
}
