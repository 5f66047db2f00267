/** Three significant digits. A figure that was not measured is blank. */
export function formatNumber(value: number | undefined): string {
  return value?.toLocaleString("en-US", { maximumSignificantDigits: 3 }) ?? "";
}

/** Markdown, or nothing if there are no rows. */
export function formatTable(head: string[], rows: string[][]): string {
  if (!rows.length) return "";
  const line = (cells: string[]): string => `|${cells.map((cell) => (cell ? ` ${cell} ` : " ")).join("|")}|`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}
