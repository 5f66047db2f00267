import { expect, test } from "vitest";
import { scopeOf } from "../../src/background/access.js";

const runtime = { id: "demo", getURL: (path) => `safari-web-extension://ABC-123/${path}` };

test.each([{ origin: "safari-web-extension://abc-123" }, { url: "safari-web-extension://abc-123/popup.html" }])(
  "the extension's own page is known whatever the case of %o",
  (sender) => {
    expect(scopeOf({ id: "demo", ...sender }, runtime, "none")).toBeUndefined();
  },
);

test.each([
  { origin: "safari-web-extension://abc-1234" },
  { origin: "null", url: "safari-web-extension://ABC-123/sandbox.html" },
  {},
])("%o is not the extension's own page", (sender) => {
  expect(() => scopeOf({ id: "demo", ...sender }, runtime, "none")).toThrow("Content scripts may not");
});
