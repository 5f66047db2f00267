import { looksLikeAddress, readSite } from "../sites.js";
import { columnKey, COLUMNS } from "./columns.js";
import { readRows, type Cell } from "./rows.js";

const DELIMITERS = [",", ";", "\t", "|"];
const HEAD = { characters: 65_536, rows: 50 };
const URL_OR_EMAIL = /:\/\/|^www\.|\w@\w+\./i;
/** Words, and perhaps a small number after them. */
const LABEL = /^[\p{L}\p{M} _'’./()#:-]{1,40}\d?$/u;

export interface SampleRow {
  number: number;
  cells: Cell[];
  delimiter: string;
}

/** The first rows of a file as one delimiter splits them, without titles and broken rows. */
export type Sample = SampleRow[];

function takeSample(head: string, delimiter: string): Sample {
  const sample: Sample = [];
  let seen = 0;
  for (const { number, cells } of readRows(head, { delimiter })) {
    if (cells && cells.filter((cell) => cell?.trim()).length > 1) sample.push({ number, cells, delimiter });
    if (++seen === HEAD.rows) break;
  }
  return sample;
}

/** One sample for each delimiter, the likeliest first. */
export function takeSamples(text: string): Sample[] {
  const head = text.slice(0, HEAD.characters);
  const samples = DELIMITERS.map((delimiter) => takeSample(head, delimiter));
  // The last row may have been cut.
  if (head.length < text.length) for (const sample of samples) if (sample.length > 1) sample.pop();
  const cellCount = (sample: Sample): number => sample.reduce((sum, { cells }) => sum + cells.length, 0);
  return samples.sort((a, b) => b.length - a.length || cellCount(b) - cellCount(a));
}

/** Whether a row has a value in it, and so is no header, whatever names it has too. */
export function holdsData(cells: Cell[]): boolean {
  return cells.some((cell, place) => {
    if (URL_OR_EMAIL.test(cell?.slice(0, 300).trim() ?? "")) return true;
    const followsUrlLabel = COLUMNS.url.includes(columnKey(cells[place - 1]));
    const isName = Object.values(COLUMNS).some((keys) => keys.includes(columnKey(cell)));
    return followsUrlLabel && looksLikeAddress(cell) && !isName;
  });
}

/** The first row, if it has only words, and one of them stands above an address. */
export function likelyHeader([first, ...rest]: Sample): SampleRow | undefined {
  if (!first) return undefined;
  const names = first.cells.map((cell) => cell?.trim() ?? "");
  if (names.some((name) => name && (!LABEL.test(name) || looksLikeAddress(name)))) return undefined;
  const headsAddresses = names.some((name, place) => name && rest.some(({ cells }) => looksLikeAddress(cells[place])));
  return headsAddresses ? first : undefined;
}

/** The number of cells that most rows have. */
export function usualWidth(sample: Sample): number {
  const widths = sample.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return widths[Math.floor((widths.length - 1) / 2)] ?? 0;
}

/** The first web origin in a column. Only a URL with a scheme counts, as a password may look like a domain. */
export function firstSite(sample: Sample, place: number): string | undefined {
  const url = sample.map(({ cells }) => cells[place]).find((cell) => /^\s*https?:\/\//i.test(cell ?? ""));
  return readSite(url).origin;
}
