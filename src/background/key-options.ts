import { readBounded } from "../logins/check.js";
import { invalid } from "../logins/errors.js";
import { readChoice, readFields } from "../logins/input.js";
import type { Protection, ProtectOptions } from "../logins/types.js";

export const PROTECTIONS: Protection[] = ["device", "password", "keyring"];

function readPassword(value: unknown): string | undefined {
  return value === undefined ? value : readBounded(value, "password");
}

export function readProtectOptions(options: unknown): ProtectOptions {
  const fields = readFields(options, "options", ["mode", "password"]);
  const mode = readChoice(fields.mode, "mode", PROTECTIONS);
  const password = readPassword(fields.password);
  if (password === "" || (mode === "password" && !password))
    throw invalid("password", "Give a password that is not empty.");
  if (mode === "device" && password) throw invalid("password", "A device vault has no password. Leave it out.");
  return { mode, password };
}

export function readUnlockPassword(options: unknown = {}): string | undefined {
  return readPassword(readFields(options, "options", ["password"]).password);
}
