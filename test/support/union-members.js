import { readFileSync } from "node:fs";

/** The members of a union of strings that a TypeScript file declares. */
export function membersOf(type, file) {
  const [, union] = new RegExp(`type ${type} =([^;]+);`).exec(readFileSync(file, "utf8"));
  return union.match(/"[^"]+"/g).map((member) => JSON.parse(member));
}
