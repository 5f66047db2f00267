import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Plugin } from "esbuild";

type Patch = [pattern: RegExp, replacement: string];

/** esbuild keeps an unused constant unless it is told that making it has no effects. */
const droppable = (name: string): Patch => [
  new RegExp(`^(export const ${name} =)([^;]+);`, "m"),
  "$1 /* @__PURE__ */ (() => ($2))();",
];

const PATCHES: Record<string, Patch> = {
  "regexes.js": droppable("date"),
  "util.js": droppable("NUMBER_FORMAT_RANGES"),
  // Importing us must set no global, and the settings of a user's own zod must not reach ours.
  "core.js": [/^.*__zod_globalConfig \?\?.*\n(export const globalConfig =).*/m, "$1 {};"],
};

/** Fits the zod that we bundle to a browser entry. */
export const patchZod: Plugin = {
  name: "patch-zod",
  setup({ onLoad }) {
    onLoad({ filter: /zod.v4.core.\w+\.js$/ }, async ({ path }) => {
      const patch = PATCHES[basename(path)];
      if (!patch) return;
      const source = await readFile(path, "utf8");
      if (!patch[0].test(source)) throw new Error(`${path} has changed: update its patch in scripts/build-zod.ts.`);
      return { contents: source.replace(...patch) };
    });
  },
};
