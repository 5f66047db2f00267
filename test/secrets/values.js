/** Values at the edges of what JSON, a login and a port can carry. */
export const VALUES = [
  ...["", " ", "null", '"quoted"', "a\0b", "\ud800", "x\udc00\ud800", "😀", "line\r\nbreak\u2028", "=1+1", "\\"],
  ...[null, true, false, 0, -1.5, 1e308, 5e-324, [], {}],
  { $undefined: true },
  JSON.parse('{ "__proto__": { "a": 1 }, "toJSON": "text", "\\ud800": [null], "": 0 }'),
  JSON.parse(`${"[".repeat(200)}${"]".repeat(200)}`),
  "x".repeat(65_534),
  "\0".repeat(10_922),
];

export const NAMES = [
  ...["", " ", "a", "A", "a ", "a\0", "\ud800", "\udc00", "\ufffd", "é", "e\u0301", "__proto__", "a\nb", '"', "-"],
  ...["\\", "\\u0000", "\\left a", "oidc.user:https://id.example:app", "n".repeat(7_998)],
];
