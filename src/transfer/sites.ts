import { MAX_TEXT_LENGTH } from "../logins/limits.js";
import { normalizeOrigin, schemeOf } from "../logins/origin.js";
import { LEFT_OUT } from "./entry.js";

/** Of one entry. */
export const MAX_SITES = 1000;
export const NO_URL = "It has no URL.";
const BAD_URL = "Its URL is not the address of a site.";

const FIREFOX_ACCOUNT_REALM = "Firefox Accounts credentials";
/** What programs and people write where there is no address, and the labels that stand for one. */
const PLACEHOLDERS = [
  "undefined|null|nil|none|nan|n/?a|n\\.a\\.?|unknown|empty|blank|tbd|todo|true|false|x+|[-–—?.*_]*|www\\.?|https?",
  "url|uri|web|site|website|link|domain|hostname",
  "keine?|unbekannt|aucune?|inconnu|ningun[oa]|desconocido|nessun[oa]|nenhuma?|geen|onbekend",
];
const PLACEHOLDER = new RegExp(`^(https?://)?[(<[]?(${PLACEHOLDERS.join("|")})[)>\\]]?\\.?/?$`, "i");

/** Addresses that parse as URLs, but name no site. */
const NOT_SITES: [RegExp, string][] = [
  [PLACEHOLDER, NO_URL],
  [/^(android|androidapp|android-app|iosapp|ios-app|app):\/\//i, LEFT_OUT.app],
  // None of these endings is a top-level domain.
  [/^(https?:\/\/)?[^/?#]+\.(exe|msi|bat|cmd|lnk|jar|apk|dmg|appimage)\/?$/i, LEFT_OUT.app],
  [/^(https?:\/\/)?(0\.0\.0\.0|\[::\])\/?$/i, NO_URL],
  [/^http:\/\/sn\/?$/i, LEFT_OUT.note],
  [/^chrome:\/\/FirefoxAccounts\/?$/i, "It is Firefox's own account record, which holds the keys of Firefox Sync."],
  [/^(cmd|kdbx|otpauth):/i, BAD_URL],
];

/** A name or an IP address, and perhaps a port. Not an email address, nor a number, which `URL` takes for an IP. */
const BARE_HOST = /^(?:\/\/)?(?:\d+(?:\.\d+){3}|\[[^\]]+\]|(?![\d.]+(?:[:/?#]|$))[^\s@:/?#\\]+)(?::\d+)?(?:[/?#]|$)/;

/** The schemes that reach a server. Any other may be a browser's own page, a file or a program. */
const SERVER_SCHEME = /^((http|ws|ftp|imap|smtp|pop3?|ldap|irc)s?|sftp|ssh|smb|rdp|vnc|mailbox|news|moz-proxy):/;
const UNSPECIFIED_HOST = /\/\/(0\.0\.0\.0|\[::\])(:|$)/;

export interface Site {
  /** Absent if there is a problem. */
  origin?: string;
  problem?: string;
  /** It had no scheme, dot or port, so it may be a name such as "Bank". */
  isOneWord?: boolean;
  /** It can be stored, but names no server, as `chrome://newtab` does not. */
  hasNoServer?: boolean;
}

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
  if (!origin) return { problem: BAD_URL };
  const hasNoServer = !SERVER_SCHEME.test(origin) || UNSPECIFIED_HOST.test(origin);
  return { origin, hasNoServer, isOneWord: isBare && /^(?!localhost)[^.:]+$/i.test(url) };
}

/** As `readSite`, for Firefox's CSV and ours. An origin that a vault can hold, an app's too, is taken as it is. */
export function readOrigin(value: unknown, httpRealm: unknown): Site {
  const isStored = typeof value === "string" && normalizeOrigin(value) === value;
  return isStored && httpRealm !== FIREFOX_ACCOUNT_REALM ? { origin: value } : readSite(value);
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

/** Splits a cell that is meant for one URL, where someone has put several. A query is never split. */
export function splitStrayUrls(cell: string): string[] {
  if (cell.startsWith("addon:") || !/[,;\s]https?:/i.test(cell)) return [cell];
  return cell.split(/[,;]?\s(?=https?:\/\/)/i, MAX_SITES + 1).flatMap((part) => {
    const [beforeQuery = ""] = part.split(/[?#]/, 1);
    const urls = beforeQuery.split(/[,;](?=https?:\/\/)/i, MAX_SITES + 1);
    urls[urls.length - 1] += part.slice(beforeQuery.length);
    return urls;
  });
}

/** Whether a cell has a comma and a URL after the start of a query, which may be a second site or part of the first. */
export function hasUrlInQuery(cell: string): boolean {
  const query = cell.search(/[?#]/);
  return query >= 0 && /[,;]https?:\/\//i.test(cell.slice(query));
}

/** Whether a cell is a URL or a domain, as a column's name is not. */
export function looksLikeAddress(cell: string | null | undefined): boolean {
  const head = (cell ?? "").slice(0, 300).trim();
  return HAS_SCHEME.test(head) || (DOMAIN.test(head) && !head.includes("@")) || /^\d+(\.\d+){3}\b/.test(head);
}
