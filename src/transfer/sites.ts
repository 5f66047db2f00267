import { MAX_TEXT_LENGTH } from "../logins/limits.js";
import { normalizeOrigin, schemeOf } from "../logins/origin.js";
import { LEFT_OUT } from "./entry.js";

/** Of one entry. */
export const MAX_SITES = 1000;
export const NO_URL = "It has no URL.";
const BAD_URL = "Its URL is not the address of a site.";

/** Addresses that parse as URLs, but name no site. */
const NOT_SITES: [RegExp, string][] = [
  [/^(https?:\/\/|n\/?a|none|null|-*)$/i, NO_URL],
  [/^(android|androidapp|android-app|iosapp|ios-app|app):\/\//i, LEFT_OUT.app],
  [/^http:\/\/sn\/?$/i, LEFT_OUT.note],
  [/^chrome:\/\/FirefoxAccounts\/?$/i, "It is Firefox's own account record, which holds the keys of Firefox Sync."],
  [/^(cmd|kdbx|otpauth):/i, BAD_URL],
];

/** A name or an IP address, and perhaps a port. Not an email address, nor a number, which `URL` takes for an IP. */
const BARE_HOST = /^(?:\/\/)?(?:\d+(?:\.\d+){3}|\[[^\]]+\]|(?![\d.]+(?:[:/?#]|$))[^\s@:/?#\\]+)(?::\d+)?(?:[/?#]|$)/;

export type Site = { origin: string; problem?: undefined } | { origin?: undefined; problem: string };

/** The origin that an export's URL stands for, or why there is none. A URL without a scheme is taken as https. */
export function readSite(value: unknown): Site {
  if (typeof value !== "string") return { problem: value == null ? NO_URL : BAD_URL };
  if (value.startsWith("addon:")) return { origin: value };
  const url = value.trim().slice(0, MAX_TEXT_LENGTH);
  const problem = NOT_SITES.find(([pattern]) => pattern.test(url))?.[1];
  if (problem) return { problem };
  // `URL` would drop a line break, and so join two hosts into a third.
  if (/^[^/]*(\/\/)?[^/?#]*[\t\r\n]/.test(url.slice(0, 300))) return { problem: BAD_URL };
  // "localhost:8080" looks as if it had a scheme.
  const isBare = (!schemeOf(url) || /^[^:]+:\d+([/?#]|$)/.test(url)) && BARE_HOST.test(url);
  const origin = normalizeOrigin(isBare ? `https://${url.replace(/^\/\//, "")}` : url);
  return origin ? { origin } : { problem: BAD_URL };
}

const HAS_SCHEME = /^\s*[a-z][a-z\d+.-]*:\/\//i;
const DOMAIN = /^[^\s/?#=&]+\.(?!(?:html?|php|aspx?|jsp|cgi|do)\b)[a-z]{2,}(?:[:/]|$)/i;

/**
 * Splits a cell that lists URLs. Exporters do not escape the commas inside a URL, and a password must not reach a
 * site that is only named in a query. So after a path or a query, a comma splits only before what is clearly a URL.
 */
export function splitUrls(cell: string): string[] {
  if (cell.startsWith("addon:")) return [cell];
  return cell.split(/[\r\n]+|(?:[,;]? |;)(?=https?:\/\/)/i, MAX_SITES + 1).flatMap((part) => {
    const urls: string[] = [];
    let [hasPath, hasQuery] = [false, false];
    for (const piece of part.split(",", MAX_SITES + 1)) {
      const head = piece.slice(0, 300).trimStart();
      if (hasPath && !HAS_SCHEME.test(head) && (hasQuery || !DOMAIN.test(head))) {
        hasQuery ||= /[?#]/.test(piece);
        continue;
      }
      urls.push(piece);
      hasQuery = /[?#]/.test(piece);
      hasPath = hasQuery || /\/./.test(head.replace(HAS_SCHEME, ""));
    }
    return urls;
  });
}
