import { isUtf8 } from "node:buffer";
import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { Collector } from "../transfer/collector.js";
import type { ReadResult } from "../transfer/index.js";
import { openKeys } from "./keys.js";
import { decryptField, decryptSecureFields, type SecretKey } from "./nss.js";
import { readRecords } from "./records.js";

/** Primary passwords to try. It is not started unless the profile has one. */
export type Passwords = Iterable<string> | AsyncIterable<string>;

async function unlockKeys(profile: string, passwords: Passwords): Promise<SecretKey[]> {
  const unlock = await openKeys(profile);
  const unprotected = unlock("");
  if (unprotected) return unprotected;
  for await (const password of passwords) {
    const keys = unlock(password);
    if (keys) return keys;
  }
  throw new LoginsError(
    "wrongPassword",
    "Wrong primary password. It is the one that Firefox asks for, not your Mozilla account's.",
  );
}

/** The oldest profiles only obscure their values, as base64. */
function readField(value: unknown, { encType }: Fields, keys: SecretKey[]): string {
  if (typeof value !== "string") throw new TypeError("Not text");
  if (encType !== 0 && !value.startsWith("~")) return value && decryptField(value, keys);
  const plain = Buffer.from(value.replace(/^~/, ""), "base64");
  return isUtf8(plain) ? plain.toString() : decryptField(value, keys);
}

function decryptRecord(record: Fields, keys: SecretKey[]): { username: unknown; password: unknown } | undefined {
  try {
    if (typeof record.secFields === "string") {
      const { u, p } = decryptSecureFields(record.secFields, keys);
      return { username: u, password: p };
    }
    return {
      username: readField(record.encryptedUsername, record, keys),
      password: readField(record.encryptedPassword, record, keys),
    };
  } catch {
    return undefined;
  }
}

/** Reads a Firefox profile's logins. It writes nothing, there or anywhere else. */
export async function readProfile(profile: string, passwords: Passwords): Promise<ReadResult> {
  const collector = new Collector();
  const records = await readRecords(profile, collector);
  const live = records.flatMap((record, index) => (record.deleted ? [] : { record, row: index + 1 }));
  const keys = live.length ? await unlockKeys(profile, passwords) : [];
  let decrypted = 0;
  for (const { record, row } of live) {
    const origin = record.hostname ?? record.origin;
    const secrets = decryptRecord(record, keys);
    if (!secrets) {
      collector.skip(row, "It is damaged, or was encrypted with a key that this profile does not have.", origin);
      continue;
    }
    decrypted++;
    if (typeof origin === "string" && origin.startsWith("moz-pwmngr-fixed-")) {
      collector.warn("Logins that Firefox set aside as duplicates keep their moz-pwmngr-fixed origins", row);
    }
    collector.add(row, {
      ...secrets,
      urls: [origin],
      id: record.guid,
      httpRealm: record.httpRealm,
      formActionOrigin: record.formSubmitURL ?? record.formActionOrigin ?? null,
      usernameField: record.usernameField,
      passwordField: record.passwordField,
      timeCreated: record.timeCreated,
      timeLastUsed: record.timeLastUsed,
      timePasswordChanged: record.timePasswordChanged,
      inMilliseconds: true,
      timesUsed: record.timesUsed,
    });
  }
  if (live.length && !decrypted) {
    throw new LoginsError(
      "corrupt",
      `The keys in ${profile} open none of its logins. The key database and the logins must come from the same profile.`,
    );
  }
  return collector.finish("firefox-profile");
}
