import { createHash } from "node:crypto";
import { keyringError, type LoginsError } from "../logins/errors.js";
import { keyId, type Access } from "./access.js";
import { isDamage } from "./errors.js";
import type { StoredKey } from "./keyring/key-store.js";
import { derive } from "./sealed/cipher.js";

// A browser's vault in `keyring` mode is wrapped with a secret from the key that was current at the time. The host may
// have gone on to another key since, so it notes which key each salt was given.

/** A salt that is no longer noted gets the secrets of all the keys. */
const MAX_SALTS = 100;

/** In base64. */
export interface Secrets {
  secret: string;
  /** For a salt whose key was not noted: the secrets under the vault's other keys. */
  others?: string[];
}

const saltId = (salt: string): string => createHash("sha256").update(salt).digest("base64url").slice(0, 16);

const secretOf = (key: Buffer, salt: string): string =>
  derive(key, "browser secret", Buffer.from(salt)).toString("base64");

/** A damaged header cannot say which key is right, but must not lock a browser out of its own vault. */
export async function findKeyDespiteDamage(access: Access): Promise<StoredKey | undefined> {
  try {
    return await access.findKey();
  } catch (error) {
    if (!isDamage(error)) throw error;
    const stored = await access.findKeyWithoutFile();
    if (!stored) throw error;
    return stored;
  }
}

/** A secret to wrap with, under a key that is known to be kept. For a caller that holds the vault's lock. */
export async function issueSecret(access: Access, salt: string): Promise<Secrets> {
  const stored = (await findKeyDespiteDamage(access)) ?? (await access.makeKey());
  await access.adopt(stored);
  const id = saltId(salt);
  const earlier = (access.registration.salts ?? []).filter(([other]) => other !== id);
  const entry: [string, string] = [id, keyId(stored.key)];
  access.note({ salts: [...earlier, entry].slice(-MAX_SALTS) });
  return { secret: secretOf(stored.key, salt) };
}

/** The secret that was issued for a salt. It writes nothing. */
export async function recallSecret(access: Access, salt: string): Promise<Secrets> {
  const { vault, salts } = access.registration;
  const noted = new Map(salts).get(saltId(salt));
  const stored = noted ? await access.keys.find({ fits: (key) => keyId(key) === noted }) : await findAnyKey(access);
  if (!stored) {
    throw keyringError("keyMissing", `The keyring has no key for vault ${vault}. Restore the keyring that had it.`);
  }
  const secret = secretOf(stored.key, salt);
  if (noted) return { secret };

  // Another key that cannot be read must not hold up this one, which is likely to be right.
  const available = await access.keys.listAvailable().catch(() => []);
  const others = new Set(available.map((key) => secretOf(key, salt)));
  others.delete(secret);
  return others.size ? { secret, others: [...others] } : { secret };
}

/** The sealed file's key, or failing that another. */
async function findAnyKey(access: Access): Promise<StoredKey | undefined> {
  const current = await access.findKey().catch((error: LoginsError) => {
    if (!isDamage(error) && error.reason !== "keyMissing") throw error;
  });
  return current || access.keys.find();
}
