import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as legacy from "../../src/legacy/index.js";
import { enterExtension } from "./context.js";

const PAGE = readFileSync(new URL("../../docs/porting.md", import.meta.url), "utf8");
const SNIPPET = /```js\nimport (\{ (\w+) \}) from "webext-logins\/legacy";\n([^`]+)```/g;
const AsyncFunction = (async () => {}).constructor;

test("each old API's snippet in the porting page prints what its comment says", async () => {
  const snippets = [...PAGE.matchAll(SNIPPET)];
  expect(snippets.map(([, , name]) => name)).toEqual(["sdkRequire", "loadXpcom", "experiment"]);
  enterExtension();
  for (const [, imports, , body] of snippets) {
    const printed = await new Promise((log, error) => {
      new AsyncFunction(imports, "console", body)(legacy, { log, error }).catch(error);
    });
    expect(printed).toBe(/console\.log.*\/\/ (.+)/.exec(body)[1]);
  }
});
