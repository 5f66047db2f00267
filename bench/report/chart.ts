import { BROWSER_LABELS, BROWSERS, CONTESTANTS, ENCRYPTED_RIVALS, MAIN_SIZE, ROWS } from "../contestants.js";
import type { Browser, Contestant, Row } from "../contestants.js";
import type { Results } from "../results.js";
import { formatCount, formatTime } from "./format.js";

const SHOWN_ROWS: Row[] = ["import", "cold-list", "cold-find", "find", "create"];
const SHOWN: Contestant[] = ["ours", "indexeddb", "storage-local", ...ENCRYPTED_RIVALS];
const [LABEL_WIDTH, PANEL_WIDTH, PLOT_WIDTH, LINE, TOP] = [170, 345, 270, 17, 84];
const BLOCK = (SHOWN.length + 2) * LINE;
const COLOURS = { ours: "#0b62d6", plain: "#8c959f", encrypted: "#d9822b" };

function colourOf(name: Contestant): string {
  if (name === "ours") return COLOURS.ours;
  return ENCRYPTED_RIVALS.includes(name) ? COLOURS.encrypted : COLOURS.plain;
}

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

/** Dots, not bars: on a logarithmic scale a bar's length means nothing. Both browsers share a row's scale. */
function panel(results: Results, browser: Browser, row: Row, left: number, top: number): string[] {
  const all = BROWSERS.flatMap((other) => SHOWN.flatMap((name) => results.median(other, MAIN_SIZE, row, name) ?? []));
  if (!all.length) return [];
  const low = Math.floor(Math.log10(Math.min(...all)));
  const high = Math.floor(Math.log10(Math.max(...all))) + 1;
  const xOf = (power: number): number => Math.round(left + ((power - low) / (high - low)) * PLOT_WIDTH);
  const grid = Array.from({ length: high - low + 1 }, (_, step) => {
    return `<path d="M${xOf(low + step)} ${top + 7}v${SHOWN.length * LINE}" stroke="#e1e4e8"/>`;
  });
  const dots = SHOWN.flatMap((name, index) => {
    const ms = results.median(browser, MAIN_SIZE, row, name);
    if (ms === undefined) return [];
    const [x, y] = [xOf(Math.log10(ms)), top + (index + 1) * LINE];
    const dot = `<circle cx="${x}" cy="${y - 2}" r="5" fill="${colourOf(name)}"/>`;
    return [dot, text(x + 9, y + 2, formatTime(ms), name === "ours" ? 'font-weight="bold"' : "")];
  });
  return [...grid, ...dots];
}

/** Empty if there is nothing to draw. */
export function drawChart(results: Results): string {
  if (!results.figures.some(({ key }) => key[1] === MAIN_SIZE && SHOWN_ROWS.includes(key[2] as Row))) return "";
  const width = LABEL_WIDTH + BROWSERS.length * PANEL_WIDTH;
  const height = TOP + SHOWN_ROWS.length * BLOCK - LINE;
  const leftOf = (index: number): number => LABEL_WIDTH + index * PANEL_WIDTH;
  const title = `Median time with ${formatCount(MAIN_SIZE)} logins`;
  const blocks = SHOWN_ROWS.flatMap((row, index) => {
    const top = TOP + index * BLOCK;
    return [
      text(12, top, ROWS[row], 'font-weight="bold" font-size="13"'),
      ...SHOWN.map((name, line) => text(24, top + (line + 1) * LINE + 2, CONTESTANTS[name].label)),
      ...BROWSERS.flatMap((browser, column) => panel(results, browser, row, leftOf(column), top)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(12, 22, title, 'font-weight="bold" font-size="15"'),
    text(
      12,
      40,
      "Left is faster; each line is ten times the one before. Grey: not encrypted. Orange: encrypted rivals.",
    ),
    ...BROWSERS.map((browser, at) =>
      text(leftOf(at), 64, BROWSER_LABELS[browser], 'font-weight="bold" font-size="14"'),
    ),
    ...blocks,
    "</svg>\n",
  ].join("\n");
}
