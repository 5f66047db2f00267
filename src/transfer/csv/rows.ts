import { damaged } from "../refusals.js";

// CSV libraries stop at a stray quote or swallow the rows after it, and none tells Firefox's null from its "".

/** Null is an empty cell without quotes. */
export type Cell = string | null;

export interface Syntax {
  delimiter: string;
  /** Inside quotes, `\"` is a quote and `\\` a backslash. */
  backslashEscapes?: boolean;
  /** How the header is spaced: one space after each delimiter, or as many as line the columns up. */
  spacing?: "padded" | "aligned";
}

export interface Row {
  /** As a spreadsheet counts: blank rows too, and a row with line breaks in a cell once. */
  number: number;
  /** Null if the row's quotes do not pair up. */
  cells: Cell[] | null;
  /** Whether spaces were taken off a cell without quotes. */
  wasPadded: boolean;
}

const MAX_COLUMNS = 1024;

class Scanner {
  at = 0;
  wasPadded = false;
  readonly #text: string;
  readonly #syntax: Syntax;
  readonly #plainCell: RegExp;
  readonly #special: RegExp;
  /** CR CR LF is what CRLF becomes when Windows converts it again. */
  readonly #restOfLine = /[^\r\n]*(?:\r\r\n|\r\n?|\n|$)/y;

  constructor(text: string, syntax: Syntax) {
    this.#text = text;
    this.#syntax = syntax;
    this.#plainCell = new RegExp(`[^${syntax.delimiter}\\r\\n]*`, "y");
    this.#special = syntax.backslashEscapes ? /"|\\["\\]/g : /"/g;
  }

  /** Reads up to the row's line end, or gives null where a quote is out of place. */
  readCells(): Cell[] | null {
    const cells: Cell[] = [];
    const unquoted: number[] = [];
    // The spaces that follow every delimiter of the row, and so belong to the delimiters.
    let padding = Infinity;
    let paddedCells = 0;
    let hasTightQuote = false;
    for (;;) {
      const start = this.at;
      this.#skipSpaces();
      const spaces = this.at - start;
      const isQuoted = this.#text[this.at] === '"';
      const cell = isQuoted ? this.#readQuoted() : this.#readPlain(start);
      if (cell === undefined) return null;

      const next = this.#text[this.at];
      const isLast = next === undefined || next === "\r" || next === "\n";
      const mayLackPadding = !cells.length || (cell === null && (isLast || this.#syntax.spacing));
      if (cells.length && spaces) paddedCells++;
      if (cells.length && isQuoted && !spaces) hasTightQuote = true;
      else if (!mayLackPadding) padding = Math.min(padding, spaces);
      if (cells.length < MAX_COLUMNS) {
        if (!isQuoted && cell && padding > 0) unquoted.push(cells.length);
        cells.push(cell);
      } else if (cell) cells[MAX_COLUMNS] = cell;

      if (isLast) {
        // Writers that pad leave the space out before a quote. But one space beside a quote shows no such habit.
        const isChance = hasTightQuote && paddedCells < 2 && !this.#syntax.spacing;
        return this.#unpad(cells, unquoted, isChance ? 0 : padding);
      }
      if (next !== this.#syntax.delimiter) return null;
      this.at++;
    }
  }

  #unpad(cells: Cell[], unquoted: number[], padding: number): Cell[] {
    this.wasPadded = false;
    if (padding === 0) return cells;
    for (const place of unquoted) {
      const cell = cells[place]!;
      if (this.#syntax.spacing === "aligned") cells[place] = cell.trim() || null;
      else if (place > 0) cells[place] = cell.slice(padding) || null;
      this.wasPadded ||= place > 0;
    }
    return cells;
  }

  skipLine(): void {
    this.#skip(this.#restOfLine);
  }

  #skip(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    pattern.test(this.#text);
    this.at = pattern.lastIndex;
  }

  #skipSpaces(): void {
    while (this.#text[this.at] === " ") this.at++;
  }

  #readPlain(start: number): Cell {
    this.#skip(this.#plainCell);
    return this.#text.slice(start, this.at) || null;
  }

  #readQuoted(): string | undefined {
    const [text, special, start] = [this.#text, this.#special, this.at + 1];
    let hasEscapes = false;
    for (special.lastIndex = start; special.test(text); hasEscapes = true) {
      const end = special.lastIndex;
      if (this.#syntax.backslashEscapes && (text[end - 1] === "\\" || this.#isEscaped(end - 1))) continue;
      if (text[end] === '"') {
        special.lastIndex++;
        continue;
      }
      this.at = end;
      this.#skipSpaces();
      const raw = text.slice(start, end - 1);
      if (!hasEscapes) return raw;
      return this.#syntax.backslashEscapes ? raw.replace(/"(")|\\(["\\])/g, "$1$2") : raw.split('""').join('"');
    }
    this.at = text.length;
    return undefined;
  }

  #isEscaped(quote: number): boolean {
    let backslashes = 0;
    while (this.#text[quote - backslashes - 1] === "\\") backslashes++;
    return backslashes % 2 === 1;
  }
}

/** Gives the rows that are not blank. After a row with a stray quote, it starts afresh on that row's second line. */
export function* readRows(text: string, syntax: Syntax): Generator<Row> {
  const scanner = new Scanner(text, syntax);
  // Starting afresh reads text twice. The allowance keeps the time in line with the size.
  let allowance = 4 * text.length + 1e6;
  for (let number = 1; scanner.at < text.length; number++) {
    const start = scanner.at;
    const cells = scanner.readCells();
    if (!cells) {
      allowance -= scanner.at - start;
      if (allowance < 0) throw damaged(`Too many quotes are out of place, up to row ${number} of the file.`);
      scanner.at = start;
    }
    scanner.skipLine();
    if (!cells || cells.some((cell) => cell?.trim())) yield { number, cells, wasPadded: scanner.wasPadded };
  }
}
