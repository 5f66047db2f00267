import { InvalidArgumentError, Option } from "commander";
import type { ColumnChoice } from "../../transfer/index.js";

const ASSIGNMENT = /^\s*(url|username|password)=(.*)$/s;
/** A column's name may have a comma in it. */
const BEFORE_ASSIGNMENT = /,(?=\s*\w+=)/;
const EXAMPLE = "url=Address,username=2,password=3";

function parseColumns(text: string, earlier: ColumnChoice = {}): ColumnChoice {
  const columns: Record<string, string | number | null | undefined> = { ...earlier };
  for (const part of text.split(BEFORE_ASSIGNMENT)) {
    const [, field, column = ""] = ASSIGNMENT.exec(part) ?? [];
    if (!field || (!column && field !== "username")) throw new InvalidArgumentError(`Write it as ${EXAMPLE}`);
    columns[field] = /^\d+$/.test(column) ? Number(column) : column || null;
  }
  return columns;
}

export function columnsOption(): Option {
  const description = `say which CSV column is which, by name or number: ${EXAMPLE}`;
  return new Option("--columns <list>", description).argParser(parseColumns);
}
