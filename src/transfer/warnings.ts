const ROWS_SHOWN = 10;
const NAMES_SHOWN = 50;
const NAME_LENGTH = 60;

interface Warning {
  rows: number[];
  /** One more than is shown at most, which tells that there are more. */
  names: Set<string>;
}

function listRows(rows: number[]): string {
  if (!rows.length) return "";
  const more = rows.length > ROWS_SHOWN ? ` and ${rows.length - ROWS_SHOWN} more` : "";
  return ` (${rows.length > 1 ? "rows" : "row"} ${rows.slice(0, ROWS_SHOWN).join(", ")}${more})`;
}

function listNames(names: string[]): string {
  if (!names.length) return "";
  const quoted = names.slice(0, NAMES_SHOWN).map((name) => `"${name}"`);
  return `: ${quoted.join(", ")}${names.length > NAMES_SHOWN ? " and more" : ""}`;
}

/** Gathers each warning once, with the rows and the names that it concerns. */
export class Warnings {
  readonly #byMessage = new Map<string, Warning>();

  add(message: string, row?: number, name?: unknown): void {
    let warning = this.#byMessage.get(message);
    if (!warning) {
      warning = { rows: [], names: new Set() };
      this.#byMessage.set(message, warning);
    }
    if (row !== undefined && warning.rows.at(-1) !== row) warning.rows.push(row);
    const isNamed = typeof name === "string" && name !== "";
    if (isNamed && warning.names.size <= NAMES_SHOWN) warning.names.add(name.slice(0, NAME_LENGTH));
  }

  sentences(): string[] {
    return [...this.#byMessage].map(
      ([message, { rows, names }]) => `${message}${listNames([...names])}${listRows(rows)}.`,
    );
  }
}
