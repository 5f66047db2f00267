import { parseArgs } from "node:util";
import { BROWSERS, CONTESTANTS, namesOf, OTHER_ROWS, STORAGE_ROWS } from "./names.js";
import type { Browser, Contestant, Row } from "./names.js";

const ROWS: Row[] = [...namesOf(STORAGE_ROWS), ...OTHER_ROWS];
const SIZES = ["10", "1000", "10000", "100000"];

export const USAGE = `Usage: npm run bench -- [options]

With no options it measures everything, and writes the figures into docs/performance.md.
With any option it only prints them. The first four take lists, with commas.

  --browser NAME  ${namesOf(BROWSERS).join(", ")}
  --row NAME      ${ROWS.join(", ")}
  --who NAME      ${namesOf(CONTESTANTS).join(", ")}
  --size N        ${SIZES.join(", ")}
  --quick         a third of the rounds
  --profile       prints where our background spends its time in each task, in Chromium`;

export interface Options {
  browsers: Browser[];
  rows: Row[];
  contestants: Contestant[];
  sizes: number[];
  rounds(usual: number): number;
  isFullRun: boolean;
  profile: boolean;
  help: boolean;
}

/** The names that were given, or all if none was. */
function choose<Name extends string>(known: Name[], given?: string): Name[] {
  const names = given?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name as Name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is not one of ${known.join(", ")}.`);
  return known.filter((name) => names.includes(name));
}

export function readOptions(args: string[]): Options {
  const text = { type: "string" } as const;
  const flag = { type: "boolean", default: false } as const;
  const { values } = parseArgs({
    args,
    options: { browser: text, row: text, who: text, size: text, quick: flag, profile: flag, help: flag },
  });
  return {
    browsers: choose(values.profile ? ["chromium"] : namesOf(BROWSERS), values.browser),
    rows: choose(ROWS, values.row),
    contestants: choose(namesOf(CONTESTANTS), values.who),
    sizes: choose(SIZES, values.size).map(Number),
    rounds: (usual) => (values.quick ? Math.ceil(usual / 3) : usual),
    isFullRun: args.length === 0,
    profile: values.profile,
    help: values.help,
  };
}
