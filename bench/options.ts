import { parseArgs } from "node:util";
import { BROWSERS, CONTESTANTS, ROWS, SIZES, SUITES } from "./contestants.js";
import type { Browser, Contestant, Row, Suite } from "./contestants.js";

const ROW_NAMES = Object.keys(ROWS) as Row[];
const CONTESTANT_NAMES = Object.keys(CONTESTANTS) as Contestant[];

export const USAGE = `Usage: npm run bench -- [options]

With no options it measures everything, and rewrites the figures in docs/performance.md.
A partial run replaces only the figures that it measured. The first three options take lists, with commas.

  --browser NAME  ${BROWSERS.join(", ")}
  --size N        logins in the vault; by default ${SIZES.join(", ")}
  --only NAME     rows:   ${ROW_NAMES.join(", ")}
                  suites: ${SUITES.join(", ")}
                  rivals: ${CONTESTANT_NAMES.join(", ")} (ours always runs)
  --quick         a third of the rounds
  --dry-run       prints the figures, and saves nothing
  --profile       prints where our background spends its time in each task (Chromium), and saves no figures
  --verbose       prints each turn of each contestant
  --report        measures nothing; prints the saved figures, and rewrites the docs from them`;

export interface Options {
  browsers: Browser[];
  /** Ascending. */
  sizes: number[];
  rows: Row[];
  suites: Suite[];
  contestants: Contestant[];
  /** The size for a suite that is meant for `usual`: that, or the largest that was asked for if it is smaller. */
  sizeFor(usual: number): number;
  rounds(usual: number): number;
  isFullRun: boolean;
  saves: boolean;
  profile: boolean;
  verbose: boolean;
  report: boolean;
  help: boolean;
}

function split(values: string[] | undefined, known?: readonly string[]): string[] {
  const names = (values ?? []).flatMap((value) => value.split(","));
  const unknown = known && names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`Unknown name: ${unknown}`);
  return names;
}

export function readOptions(args: string[]): Options {
  const list = { type: "string", multiple: true } as const;
  const flag = { type: "boolean", default: false } as const;
  const { values } = parseArgs({
    args,
    options: {
      ...{ browser: list, size: list, only: list },
      ...{ quick: flag, "dry-run": flag, profile: flag, verbose: flag, report: flag, help: flag },
    },
  });
  const browsers = split(values.browser ?? (values.profile ? ["chromium"] : []), BROWSERS);
  if (values.profile && browsers.includes("firefox")) throw new Error("--profile works in Chromium only.");
  const only = split(values.only, [...ROW_NAMES, ...SUITES, ...CONTESTANT_NAMES]);
  const named = <Name extends string>(names: readonly Name[]): Name[] => names.filter((name) => only.includes(name));
  const sizes = values.size ? [...new Set(split(values.size).map(Number))].sort((a, b) => a - b) : SIZES;
  if (!sizes.every((size) => Number.isInteger(size) && size > 0)) throw new Error("A size is a whole number above 0.");
  const rivals = named(CONTESTANT_NAMES);

  return {
    browsers: BROWSERS.filter((name) => !browsers.length || browsers.includes(name)),
    sizes,
    rows: named(ROW_NAMES).length || (named(SUITES).length && !rivals.length) ? named(ROW_NAMES) : ROW_NAMES,
    suites: only.length ? named(SUITES) : [...SUITES],
    contestants: CONTESTANT_NAMES.filter((name) => !rivals.length || name === "ours" || rivals.includes(name)),
    sizeFor: (usual) => Math.min(usual, sizes.at(-1)!),
    rounds: (usual) => (values.quick ? Math.ceil(usual / 3) : usual),
    isFullRun: !values.browser && !values.size && !values.only,
    saves: !values["dry-run"] && !values.profile,
    profile: values.profile,
    verbose: values.verbose,
    report: values.report,
    help: values.help,
  };
}
