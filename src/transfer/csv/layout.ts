import { looksLikeAddress } from "../sites.js";
import type { ColumnChoice } from "../types.js";
import { PLAIN } from "./dialects.js";
import { enpass, ENPASS_HEADER, hasEnpassShape, isEnpassLegend, looksLikeEnpass } from "./formats/enpass.js";
import { KEEPER_HEADER, looksLikeKeeper } from "./formats/keeper.js";
import type { Cell } from "./rows.js";
import { holdsData, likelyHeader, takeSamples, usualWidth, type Sample, type SampleRow } from "./sample.js";
import { MAIN_FIELDS, Table } from "./table.js";

/** How a file's rows are to be read. Its table may lack columns that a login needs. */
export interface Layout {
  table: Table;
  delimiter: string;
  /** 0 if the file has no header. */
  headerRow: number;
  sample: Sample;
  /** Set if the layout is a guess. */
  warning?: string;
}

function underHeader({ number, delimiter }: SampleRow, table: Table, samples: Sample[]): Layout {
  const sample = samples.flat().filter((row) => row.delimiter === delimiter && row.number > number);
  return { table, delimiter, headerRow: number, sample };
}

function withoutHeader(sample: Sample, table: Table): Layout {
  return { table, delimiter: sample[0]!.delimiter, headerRow: 0, sample };
}

/** Whether a row has other values than the supposed header, but one of its names where Enpass has a label. */
function sharesLabel({ cells }: SampleRow, header: SampleRow): boolean {
  const isSame = (cell: Cell, place: number): boolean => cell === (header.cells[place] ?? null);
  return !cells.every(isSame) && cells.some((cell, place) => place % 2 === 1 && cell && isSame(cell, place));
}

/** Whether a supposed header has its main names where Enpass has labels, and the rows below it show that they are. */
function isEnpassData(header: SampleRow, sample: Sample): boolean {
  const table = new Table(header.cells);
  if (MAIN_FIELDS.some((field) => table.has(field) && table.placeOf(field)! % 2 === 0)) return false;
  const rows = sample.filter(({ number, cells }) => number > header.number && !table.isHeader(cells));
  if (rows.some(({ cells }) => looksLikeEnpass(cells) || hasEnpassShape(cells))) return true;
  return hasEnpassShape(header.cells) && !rows.some(({ cells }) => looksLikeAddress(cells[table.placeOf("url")!]));
}

/** Enpass's rows are full of labels, so the supposed header may be one of them. Another row then shows it. */
function findEnpass(samples: Sample[], header: SampleRow | undefined): Layout | undefined {
  const table = new Table(ENPASS_HEADER, { dialect: enpass });
  const isOnlyRow = samples[0]!.length === 1;
  const isEnpassRow = (row: SampleRow): boolean =>
    looksLikeEnpass(row.cells) && (!header || isOnlyRow || row.number < header.number || sharesLabel(row, header));
  for (const sample of samples) {
    const legend = sample.find(({ cells }) => isEnpassLegend(cells));
    if (legend && legend.number <= (header?.number ?? Infinity)) return underHeader(legend, table, samples);
    if (sample.some(isEnpassRow)) return withoutHeader(sample, table);
    if (header && sample.includes(header) && isEnpassData(header, sample)) return withoutHeader(sample, table);
  }
  return undefined;
}

/** The rows that can be the header, under every delimiter, in the file's order. */
function headerCandidates(samples: Sample[]): SampleRow[] {
  const firstData = samples[0]!.find(({ cells }) => holdsData(cells));
  // Under the wrong delimiter, a line of a note can look like a header.
  const isInsideData = ({ number, delimiter }: SampleRow): boolean =>
    firstData !== undefined && number > firstData.number && delimiter !== firstData.delimiter;
  const candidates = samples.flat().filter((row) => !holdsData(row.cells) && !isInsideData(row));
  return candidates.sort((a, b) => a.number - b.number);
}

/** A header is known by the names that the user gave, or else by those that we know. */
function findHeader(candidates: SampleRow[], columns: ColumnChoice): SampleRow | undefined {
  const named = MAIN_FIELDS.filter((field) => typeof columns[field] === "string");
  if (!named.length) return candidates.find(({ cells }) => new Table(cells).isComplete);
  return candidates.find(({ cells }) => {
    const table = new Table(cells, { columns });
    return named.every((field) => table.has(field));
  });
}

/** A row above the data that names two of the three main columns. "Router,user,password,10.0.0.1" is data. */
function findPartialHeader(candidates: SampleRow[], sample: Sample): SampleRow | undefined {
  const firstData = sample.find(({ cells }) => cells.some(looksLikeAddress))?.number ?? Infinity;
  return candidates.find(({ number, cells }) => {
    const table = new Table(cells);
    return number < firstData && MAIN_FIELDS.filter((field) => table.has(field)).length >= 2;
  });
}

function guessLayout(samples: Sample[], columns: ColumnChoice): Layout {
  const sample = samples[0]!;
  const header = likelyHeader(sample);
  if (header) {
    const layout = underHeader(header, new Table(header.cells, { columns }), samples);
    return { ...layout, warning: `Row ${header.number} is taken for the header, and is not imported` };
  }
  if (looksLikeKeeper(sample.map(({ cells }) => cells))) {
    const layout = withoutHeader(sample, new Table(KEEPER_HEADER, { columns }));
    if (Object.keys(columns).length) return layout;
    const warning = "The file has no header, and is read as Keeper's: folder, title, username, password, URL";
    return { ...layout, warning };
  }
  const noNames = new Array<Cell>(usualWidth(sample)).fill(null);
  return withoutHeader(sample, new Table(noNames, { dialect: PLAIN, columns }));
}

/** Undefined if the text is no table. */
export function findLayout(text: string, columns: ColumnChoice = {}): Layout | undefined {
  const samples = takeSamples(text);
  if (!samples[0]!.length) return undefined;
  const candidates = headerCandidates(samples);
  const header = findHeader(candidates, columns);

  const isChosen = Object.keys(columns).length > 0;
  const labelled = isChosen ? undefined : findEnpass(samples, header);
  if (labelled) return labelled;

  const named = header ?? findPartialHeader(candidates, samples[0]!);
  return named ? underHeader(named, new Table(named.cells, { columns }), samples) : guessLayout(samples, columns);
}
