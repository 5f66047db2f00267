/** The schemes for which every engine's `URL` gives the same origin. */
const WEB_SCHEME = /^(https?|wss?|ftp)$/;
/** Engines disagree on which other characters a host may have, so none is taken. */
const PORTABLE_HOST = /^([a-z\d._-]+|\[[a-f\d:]+\])$/;
/** An ASCII name is taken without `URL`, which is slow, and whose check of `xn--` labels differs between engines. */
const PLAIN_URL = /^\w+:\/\/((?:[\w-]*\.)*[a-z][\w-]*\.?)(:\d*)?(?:[/?#]|$)/i;
/** Only some engines take a leading zero in the dotted end of an IPv6 address. */
const PADDED_IPV6 = /^[^[?#]*\/\[[^\]]*(\.0\d|:0\d+\.)/;
const AUTHORITY = /^[^:]+:\/\/(?:[^/?#]*@)?(\[[^\]]*\]|[^/?#:\\]+)(?::(\d*))?(?:[/?#]|$)/;

export function schemeOf(url: string): string | undefined {
  return /^\s*([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase();
}

function parseWebUrl(text: string): URL | undefined {
  try {
    // Older Unicode tables turn the capital sharp s into "ss".
    const url = new URL(text.replaceAll("\u1e9e", "\xdf"));
    return PORTABLE_HOST.test(url.hostname) && !PADDED_IPV6.test(text) ? url : undefined;
  } catch {
    return undefined;
  }
}

function webOrigin(url: string, scheme: string): string | undefined {
  const [, name, port] = PLAIN_URL.exec(url) ?? [];
  if (!name) return parseWebUrl(url)?.origin;
  const host = `//${name.toLowerCase()}`;
  if (!port) return `${scheme}:${host}`;
  // `URL` checks the port and drops a default one. It gets a stand-in for the host.
  return parseWebUrl(`${scheme}://h${port}`)?.origin.replace("//h", host);
}

/** Cuts a URL to scheme, host and port. Null if it has no origin, as `example.com` and `about:blank` have none. */
export function normalizeOrigin(url: string): string | null {
  if (/^addon:./.test(url)) return url;
  const scheme = schemeOf(url);
  if (!scheme) return null;
  if (scheme === "file") return "file://";
  if (WEB_SCHEME.test(scheme)) return webOrigin(url, scheme) ?? null;

  const [, name, port] = AUTHORITY.exec(url.trim()) ?? [];
  if (!name || Number(port) > 65_535) return null;
  const host = /^[\w.@{}+~%-]+$/.test(name) ? name.toLowerCase() : parseWebUrl(`http://${name}`)?.hostname;
  if (!host) return null;
  return `${scheme}://${scheme === "chrome" ? name : host}${port ? `:${Number(port)}` : ""}`;
}

/** As `normalizeOrigin`, with the two forms that only an action has: `""` for any, and `javascript:`. */
export function normalizeAction(url: string): string | null {
  if (url === "") return url;
  return schemeOf(url) === "javascript" ? "javascript:" : normalizeOrigin(url);
}

/** The origin of an extension's own credentials. */
export function addonOrigin(addonId: string): string {
  return `addon:${addonId}`;
}

/** Splits a normalised origin. The port is `""` for the scheme's default. */
export function splitOrigin(origin: string): { scheme: string; host: string; port: string } | null {
  const [, scheme, host, port = ""] = /^([^:]+):\/\/(.+?)(?::(\d+))?$/.exec(origin) ?? [];
  return scheme && host ? { scheme, host, port } : null;
}
