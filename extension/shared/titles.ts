import type { Login } from "webext-logins";
import { readableOrigin } from "./hosts.js";

/** `origin (realm)`. A form login has no realm, and leaves out `https://`, as an address bar does. */
export function titleOf({ origin, httpRealm }: Pick<Login, "origin" | "httpRealm">): string {
  const readable = readableOrigin(origin);
  if (httpRealm === null) return readable.replace(/^https:\/\//, "");
  return httpRealm ? `${readable} (${httpRealm})` : readable;
}

export function isWebOrigin(origin: string): boolean {
  return /^https?:\/\//.test(origin);
}
