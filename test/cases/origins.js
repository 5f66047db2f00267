/** Odd URLs, and the origin that each must have in every engine. Null stands for none. Model-written. */
export const ORIGINS = [
  ["https://example.com", "https://example.com"],
  ["HTTPS://EXAMPLE.COM:443/Path?q#f", "https://example.com"],
  ["http://example.com:80", "http://example.com"],
  ["https://example.com:80", "https://example.com:80"],
  ["https://example.com:", "https://example.com"],
  ["https://example.com:0", "https://example.com:0"],
  ["https://example.com:00443", "https://example.com"],
  ["https://example.com:65535", "https://example.com:65535"],
  ["https://example.com:65536", null],
  ["https://example.com:http", null],
  ["https://user:pass@example.com/", "https://example.com"],
  ["https://good.example@other.example/", "https://other.example"],
  ["https://good.example\\@other.example/", "https://good.example"],
  ["https://good.example#@other.example/", "https://good.example"],
  ["https://a@b@example.com/", "https://example.com"],
  ["https:example.com", "https://example.com"],
  ["https:///example.com", "https://example.com"],
  ["https:\\\\example.com\\path", "https://example.com"],
  ["  https://example.com  ", "https://example.com"],
  ["https://exam\tple.com", "https://example.com"],
  ["https://example.com.", "https://example.com."],
  ["https://a..example.com", "https://a..example.com"],
  ["https://.example.com", "https://.example.com"],
  ["https://under_score.example", "https://under_score.example"],
  ["https://-dash-.example", "https://-dash-.example"],
  ["https://%65xample.com", "https://example.com"],
  [`https://${"a".repeat(70)}.example`, `https://${"a".repeat(70)}.example`],
  [`https://${"abcdefghi.".repeat(30)}example`, `https://${"abcdefghi.".repeat(30)}example`],
  ["https://exa mple.com", null],
  ["https://exa%20mple.com", null],
  ["https://*.example.com", null],
  ["https://exa|mple.com", null],
  ["https://exa^mple.com", null],
  ['https://exa"mple.com', null],
  ["https://exa%mple.com", null],
  ["https://", null],

  ["https://bücher.example", "https://xn--bcher-kva.example"],
  ["https://BU\u0308CHER.example", "https://xn--bcher-kva.example"],
  ["https://XN--BCHER-KVA.example", "https://xn--bcher-kva.example"],
  ["https://b%C3%BCcher.example", "https://xn--bcher-kva.example"],
  ["https://faß.example", "https://xn--fa-hia.example"],
  ["https://ｅｘａｍｐｌｅ。com", "https://example.com"],
  ["https://exam\u00adple.com", "https://example.com"],
  ["https://a\u200db.example", null],
  ["https://😍.example", "https://xn--r28h.example"],

  ["http://127.0.0.1:8080/", "http://127.0.0.1:8080"],
  ["http://127.1", "http://127.0.0.1"],
  ["http://0x7f.0.0.01", "http://127.0.0.1"],
  ["http://2130706433", "http://127.0.0.1"],
  ["http://127.0.0.1.", "http://127.0.0.1"],
  ["http://127.0.0.256", null],
  ["http://example.1", null],
  ["http://[0:0:0:0:0:0:0:1]:80", "http://[::1]"],
  ["http://[2001:DB8::A]", "http://[2001:db8::a]"],
  ["http://[::ffff:127.0.0.1]", "http://[::ffff:7f00:1]"],
  ["http://[::1", null],

  ["ftp://Example.com:21/file", "ftp://example.com"],
  ["ws://example.com:80/socket", "ws://example.com"],
  ["wss://example.com:443/socket", "wss://example.com"],
  ["file:///home/page.html", "file://"],
  ["FILE://server/share", "file://"],
  ["chrome://MyAddon/content/x.xul", "chrome://MyAddon"],
  ["chrome-extension://abcdefghijklmnop/page.html", "chrome-extension://abcdefghijklmnop"],
  ["moz-extension://0A1B2C3D-0000-4000-8000-000000000000/p", "moz-extension://0a1b2c3d-0000-4000-8000-000000000000"],
  ["moz-proxy://Proxy.Example:8080/x", "moz-proxy://proxy.example:8080"],
  ["imap://user@Mail.Example:0993", "imap://mail.example:993"],
  ["smtp://bücher.example", "smtp://xn--bcher-kva.example"],
  ["ssh://[0::1]:22", "ssh://[::1]:22"],
  ["ssh://example.com:65536", null],
  ["addon:Demo@Example.test/Path", "addon:Demo@Example.test/Path"],
  ["addon:{0A1B2C3D}", "addon:{0A1B2C3D}"],

  ["addon:", null],
  ["about:blank", null],
  ["data:text/plain,https://example.com", null],
  ["blob:https://example.com/id", null],
  ["view-source:https://example.com", null],
  ["javascript:void(0)", null],
  ["mailto:someone@example.com", null],
  ["example.com", null],
  ["example.com:8080", null],
  ["//example.com", null],
  ["null", null],
];

/** Hosts that engines' own parsers have disagreed on. Any one answer will do, if every engine gives it. */
export const DISPUTED = [
  "https://xn--a.example",
  "https://xn--.example",
  "https://xn--abc-.example",
  "https://xn--ls8h.example",
  "https://xn--a-0hc.example",
  "https://1.xn--4db.example",
  "https://xn--s5a.example",
  "https://ẞ.example",
  "https://ς.example",
  "https://İ.example",
  "https://a\u2260b.example",
  "https://ab--ü.example",
  `https://${"ü".repeat(70)}.example`,
  "http://[::ffff:1.2.3]",
  "http://[::1.2.3.04]",
  "https://.",
];

/** Whether these are hosts at all hangs on an engine's Unicode tables or IPv4 parser. Each may be refused, or get this origin. */
export const REFUSED_BY_SOME = [
  ["https://1.\u05d0.example", "https://1.xn--4db.example"],
  ["https://a\u05d0.example", "https://xn--a-0hc.example"],
  ["https://a\u180eb.example", "https://ab.example"],
  ["https://\u04c0.example", "https://xn--s5a.example"],
  ["http://0x.0x.0x.0x", "http://0.0.0.0"],
];

/** The origin that a login with each URL is given, or null if it is refused. It also runs inside browsers. */
export async function storedOrigins(urls, logins = globalThis.logins) {
  const origins = [];
  for (const [index, origin] of urls.entries()) {
    try {
      const login = await logins.create({ origin, httpRealm: "", username: `user ${index}`, password: "secret" });
      const found = await logins.count({ origin, username: login.username });
      origins.push([origin, found === 1 ? login.origin : "not found by its own URL"]);
    } catch (error) {
      if (error.code !== "invalid" || error.field !== "origin") throw error;
      origins.push([origin, null]);
    }
  }
  return origins;
}
