import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

const read = (file) => readFileSync(file, "utf8");
const files = readdirSync("extension", { recursive: true })
  .filter((name) => /(?<!\.d)\.tsx?$/.test(name))
  .map((name) => `extension/${name}`);

// That each name in the code has a message is checked by the compiler.
test("every message is used", () => {
  const source = [...files, "manifest.json"].map(read).join();
  const isUsed = (name) => {
    const stem = name.replace(/_(one|other)$/, "");
    const builtFrom = [`\`${stem.split("_")[0]}_\${`, `"${stem.split("_")[0]}"`, `"${stem.replace(/Logins$/, "")}"`];
    return [`"${stem}"`, `__MSG_${stem}__`, ...builtFrom].some((text) => source.includes(text));
  };
  const names = Object.keys(JSON.parse(read("extension/_locales/en/messages.json")));
  expect(names.filter((name) => !isUsed(name))).toEqual([]);
});

test("no words are written straight into a page", () => {
  const literals = [];
  function visit(node) {
    const isLabel = ts.isJsxAttribute(node) && /label|title|legend|hint|text|alt/.test(node.name.getText());
    const text = ts.isJsxText(node) ? node.text : isLabel && node.initializer?.text;
    if (/\p{L}/u.test(text || "")) literals.push(text.trim());
    ts.forEachChild(node, visit);
  }
  for (const file of files) visit(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true));
  expect(literals).toEqual([]);
});
