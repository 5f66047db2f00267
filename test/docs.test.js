import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { EVENTS, METHODS } from "../src/logins/api.js";
import { membersOf } from "./support/union-members.js";

const read = (file) => readFileSync(file, "utf8");
const DOCS = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

test("the reference has every method, event and error code", () => {
  const reference = read("docs/api.md");
  expect(METHODS.filter((name) => !reference.includes(`\`${name}(`))).toEqual([]);
  expect(EVENTS.filter((name) => !reference.includes(`\`${name}\``))).toEqual([]);
  for (const name of membersOf("ErrorCode", "src/logins/errors.ts")) expect(reference).toContain(`\`${name}\``);
});

test("the README leads to every page", () => {
  expect(DOCS.filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});

function anchorsOf(page) {
  const headings = read(page).match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(["README.md", "CONTRIBUTING.md", "SECURITY.md", "examples/README.md", ...DOCS])(
  "every link in %s leads somewhere",
  (page) => {
    const links = read(page).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [];
    const broken = links.filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  },
);
