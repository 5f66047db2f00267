import { mkdir, readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { resultsOf, type SavedRun } from "../saved.js";
import { drawChart } from "./chart.js";
import { reportSections } from "./sections.js";

const PAGE = fileURLToPath(new URL("../../docs/performance.md", import.meta.url));
const IMAGES = new URL("../../docs/images/", import.meta.url);
const CHART = "performance.svg";

/** Draws the chart, and replaces what stands between each `<!-- bench:NAME -->` and its `<!-- /bench -->`. */
export async function writeDocs(runs: SavedRun[]): Promise<void> {
  const svg = drawChart(resultsOf(runs));
  const chart = svg && `![Median times of webext-logins and its rivals. The tables have the figures](images/${CHART})`;
  let page = await readFile(PAGE, "utf8");
  for (const [name, section] of Object.entries({ ...reportSections(runs, "all"), chart })) {
    const marked = new RegExp(`(<!-- bench:${name} -->)[^]*?(<!-- /bench -->)`);
    if (!marked.test(page)) throw new Error(`${PAGE} has no <!-- bench:${name} --> marker.`);
    page = page.replace(marked, (_, start, end) => `${start}\n\n${section}\n\n${end}`);
  }
  await mkdir(IMAGES, { recursive: true });
  if (svg) await writeFile(new URL(CHART, IMAGES), svg);
  await writeFile(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
