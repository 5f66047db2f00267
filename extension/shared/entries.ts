import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import type { Login } from "webext-logins";
import { baseDomain } from "webext-logins/public-suffix";
import { readableOrigin } from "./hosts.js";

/** A login as the pages hold it: without its password. */
export interface Entry extends Omit<Login, "password"> {
  /** The name that it is filed under: `example.com` for `https://mail.example.com`. */
  site: string;
  /** The same for logins with the same password, for as long as this page lives. */
  fingerprint: string;
}

const FINGERPRINT_BYTES = 12;
const SALT = crypto.randomUUID().slice(-12);

function fingerprintOf(password: string): string {
  const digest = sha256(utf8ToBytes(SALT + password));
  return String.fromCharCode(...digest.subarray(0, FINGERPRINT_BYTES));
}

function siteOf(origin: string): string {
  if (origin.startsWith("addon:")) return origin.slice("addon:".length);
  const host = /:\/\/(.+?)(:\d+)?$/.exec(readableOrigin(origin))?.[1];
  if (!host) return origin;
  return baseDomain(host) ?? host;
}

export function toEntry({ password, ...rest }: Login): Entry {
  return { ...rest, site: siteOf(rest.origin), fingerprint: fingerprintOf(password) };
}
