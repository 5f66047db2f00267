const HTML_ESCAPE = /&(amp|lt|gt);/;
const UNESCAPED: Record<string, string> = { amp: "&", lt: "<", gt: ">" };

interface Doubt {
  pattern: RegExp;
  /** Follows "Usernames" or "Passwords". */
  warning: string;
}

const ESCAPED_HTML: Doubt = {
  pattern: HTML_ESCAPE,
  warning:
    "with &amp;, &lt; or &gt; are kept as they are. Some LastPass exports write these for &, < and >; " +
    "if yours did, import with --decode-html (decodeHtml)",
};

/** Values that may not be what their owner thinks. They are imported as they stand. */
const DOUBTS: Doubt[] = [
  ESCAPED_HTML,
  {
    pattern: /\{(REF:\w@\w:|S:[^}]+\}|USERNAME\}|PASSWORD\}|TITLE\})/i,
    warning: "that are KeePass references ({REF:…}) are kept as they are, not looked up",
  },
  { pattern: /^\s|\s$|[\r\n]/, warning: "with a line break, or a space at either end, are kept as they are" },
  {
    pattern: /^('[=+\-@]|=".*"$|\d([.,]\d+)?E\+\d\d$|#(NAME\?|VALUE!|REF!|DIV\/0!|N\/A|ERROR!)$|Err:5\d\d$)/,
    warning: "that look altered by or for a spreadsheet, such as 1.2E+15, #NAME? or '=x, are kept as they are",
  },
  { pattern: /^(undefined|null|\*{4,}|•{4,})$/, warning: "that look like placeholders are kept as they are" },
];

/** The ends of the warnings that a username or password calls for. */
export function doubtsAbout(value: string, { decodeHtml = false }): string[] {
  const doubts = DOUBTS.filter(({ pattern }) => pattern.test(value));
  return doubts.filter((doubt) => !(decodeHtml && doubt === ESCAPED_HTML)).map(({ warning }) => warning);
}

export function unescapeHtml(value: string): string {
  return value.replace(new RegExp(HTML_ESCAPE, "g"), (_, name: string) => UNESCAPED[name]!);
}
