import type { Dialect } from "../dialect.js";
import { fillFromLabels, type Labelled } from "../labels.js";

const MAX_LINES = 1000;

function readLine(line: string): Labelled {
  const colon = line.indexOf(":");
  return { name: line.slice(0, Math.max(colon, 0)), value: line.slice(colon + 1) };
}

/** Zoho Vault's own format, where one cell has a `label:value` line for each value. */
export const zohoVault: Dialect = {
  format: "zoho-csv",
  marks: "secretdata",
  reads: "secretdata",
  findsPassword: true,
  complete(entry, { cell }) {
    const lines = cell("secretdata").split(/[\r\n]+/, MAX_LINES);
    const values = lines.map(readLine).filter(({ name }) => name !== "SecretType");
    fillFromLabels(entry, values);
  },
};

/** Its "general CSV", whose header stops before the values. */
export const zohoGeneral: Dialect = {
  format: "zoho-csv",
  marks: "secretname secreturl notes",
  unnamed: ["User Name", "Password", "Custom Fields"],
  tail: "customfields",
  complete(entry, { tail }) {
    entry.dropped = { ...entry.dropped, fields: tail };
  },
};
