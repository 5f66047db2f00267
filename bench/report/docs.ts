import { readFile, writeFile } from "node:fs/promises";

const PAGE = new URL("../../docs/performance.md", import.meta.url);
const MARKED = /(<!-- bench -->)[^]*?(<!-- \/bench -->)/;

/** Replaces what stands between the page's markers. */
export async function writeDocs(figures: string): Promise<void> {
  const page = await readFile(PAGE, "utf8");
  if (!MARKED.test(page)) throw new Error("docs/performance.md has lost its <!-- bench --> markers.");
  const written = page.replace(MARKED, (_, start, end) => `${start}\n\n${figures}\n\n${end}`);
  await writeFile(PAGE, written);
}
