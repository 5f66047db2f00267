import { readBounded } from "../logins/check.js";
import { invalid } from "../logins/errors.js";
import { readChoice, readFields, readString } from "../logins/input.js";
import type { Passkey, PasskeySecret, Protection, ProtectOptions, UnlockOptions } from "../logins/types.js";
import { fromBase64, toBase64, type Bytes } from "../vault/cipher.js";

export const PROTECTIONS: Protection[] = ["device", "password", "keyring"];

/** WebAuthn's own limit. */
const MAX_CREDENTIAL_ID_BYTES = 1023;
const PRF_BYTES = 32;
const MAX_DOMAIN_LENGTH = 253;
/** A year. */
const MAX_AUTO_LOCK_MINUTES = 525_600;

function readPassword(value: unknown): string | undefined {
  return value === undefined ? value : readBounded(value, "password");
}

function readBase64(value: unknown, field: string, { least, most }: { least: number; most: number }): string {
  const text = readBounded(value, field);
  let bytes: Bytes;
  try {
    bytes = fromBase64(text);
  } catch {
    throw invalid(field, `${field} must be in base64.`);
  }
  if (bytes.length >= least && bytes.length <= most) return toBase64(bytes);
  throw invalid(field, `${field} must hold ${least === most ? least : `${least} to ${most}`} bytes.`);
}

function readPasskeySecret({ id, secret }: Record<string, unknown>): PasskeySecret {
  return {
    id: readBase64(id, "id", { least: 1, most: MAX_CREDENTIAL_ID_BYTES }),
    secret: readBase64(secret, "secret", { least: PRF_BYTES, most: PRF_BYTES }),
  };
}

export function readProtectOptions(options: unknown): ProtectOptions {
  const fields = readFields(options, "options", ["mode", "password"]);
  const mode = readChoice(fields.mode, "mode", PROTECTIONS);
  const password = readPassword(fields.password);
  if (password === "" || (mode === "password" && !password)) {
    throw invalid("password", "Give a password that is not empty.");
  }
  if (mode === "device" && password) throw invalid("password", "A device vault has no password. Leave it out.");
  return { mode, password };
}

export function readUnlockOptions(options: unknown = {}): UnlockOptions {
  const { password, passkey } = readFields(options, "options", ["password", "passkey"]);
  if (passkey === undefined) return "password" in (options as object) ? { password: readPassword(password) } : {};
  if (password !== undefined) throw invalid("passkey", "Give a password or a passkey, not both.");
  return { passkey: readPasskeySecret(readFields(passkey, "passkey", ["id", "secret"])) };
}

export function readNewPasskey(passkey: unknown): Passkey & PasskeySecret {
  const fields = readFields(passkey, "passkey", ["id", "rpId", "salt", "secret"]);
  const rpId = fields.rpId === null ? null : readString(fields.rpId, "rpId");
  if (rpId !== null && (!rpId || rpId.length > MAX_DOMAIN_LENGTH))
    throw invalid("rpId", "rpId must be a domain, or null.");
  const salt = readBase64(fields.salt, "salt", { least: 16, most: 64 });
  return { ...readPasskeySecret(fields), rpId, salt };
}

export function readAutoLock(minutes: unknown): number | null {
  if (minutes === null || (typeof minutes === "number" && minutes > 0 && minutes <= MAX_AUTO_LOCK_MINUTES)) {
    return minutes;
  }
  throw invalid("minutes", `minutes must be a number above 0 and up to ${MAX_AUTO_LOCK_MINUTES}, or null.`);
}
