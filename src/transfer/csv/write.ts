import { invalid } from "../../logins/errors.js";
import type { Fields } from "../../logins/input.js";

const TEXT_FIELDS = ["origin", "username", "password", "httpRealm", "formActionOrigin", "id"];
const FIELDS = [...TEXT_FIELDS, "timeCreated", "timeLastUsed", "timePasswordChanged"];
const HEADER = FIELDS.map((field) => ({ origin: "url", id: "guid" })[field] ?? field);

// Quotes do not stop a spreadsheet, and the usual cure, a leading apostrophe, would change the password.
const FORMULA_AT_START = /^([\t\r]|\s*[=+\-@＝＋－＠])/;
/** A spreadsheet that splits on semicolons or tabs loses track of our quotes, and starts a cell inside a value. */
const FORMULA_INSIDE = /[\r\n;\t][ "]*[=+\-@＝＋－＠]/;

function mayRun(value: unknown): boolean {
  const text = String(value ?? "");
  return FORMULA_AT_START.test(text) || FORMULA_INSIDE.test(text);
}

function refuseFormulas(logins: Fields[]): void {
  const riskyField = (login: Fields): string | undefined => TEXT_FIELDS.find((field) => mayRun(login[field]));
  const [first, ...others] = logins.filter(riskyField);
  if (!first) return;
  const field = riskyField(first)!;
  throw invalid(
    field,
    `A spreadsheet would run the ${field} of the login for ${String(first.origin)} as a formula` +
      `${others.length ? `, and a cell in ${others.length} more` : ""}: it has =, +, - or @ at its start, or after a line break, semicolon or tab. ` +
      "Export as JSON instead, or choose exact (--exact) for a CSV file that goes straight to another password manager.",
  );
}

/** As Firefox writes it: every value quoted, null as a bare empty cell, CRLF between rows. */
export function writeCsv(logins: Fields[], { exact }: { exact: boolean }): string {
  if (!exact) refuseFormulas(logins);
  const quote = (value: unknown): string => (value == null ? "" : `"${String(value).replaceAll('"', '""')}"`);
  const rows = logins.map((login) => FIELDS.map((field) => quote(login[field])).join(","));
  return [HEADER.map(quote).join(",")].concat(rows).join("\r\n");
}
