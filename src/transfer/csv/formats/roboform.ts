import type { Dialect } from "../dialect.js";
import type { Labelled } from "../labels.js";
import type { Cell } from "../rows.js";

// Each field of the saved form has a cell. The value comes last, and may hold the separator.
const FIELD = /^([^,]*),[^,]*,[^,]*,\w{3},(.*)$/s;
const OLD_FIELD = /^([^:]*):\w{3}:(.*)$/s;
const TOTP = "TOTP KEY$";

function readField(cell: Cell): Labelled {
  const text = cell ?? "";
  const matches = [FIELD.exec(text), OLD_FIELD.exec(text)].filter((match) => match !== null);
  // A value can look like the other form, but then that form's name takes in the true one.
  const [match] = matches.sort((a, b) => a[1]!.length - b[1]!.length);
  return match ? { name: match[1]!, value: match[2]! } : { name: "", value: text };
}

export const roboForm: Dialect = {
  format: "roboform-csv",
  marks: "name url login pwd",
  reads: "matchurl",
  tail: "rffieldsv2 rffields",
  complete(entry, { cell, tail }) {
    const fields = tail.map(readField);
    entry.urls.push(cell("matchurl"));
    entry.dropped = { ...entry.dropped, totp: fields.find(({ name }) => name === TOTP)?.value };
    entry.custom = fields.filter(({ name }) => name !== TOTP);
  },
};
