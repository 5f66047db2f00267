import { invalid } from "../../logins/errors.js";
import type { Fields } from "../../logins/input.js";

const TEXT_FIELDS = ["origin", "username", "password", "httpRealm", "formActionOrigin", "id"];
const FIELDS = [...TEXT_FIELDS, "timeCreated", "timeLastUsed", "timePasswordChanged"];
const HEADER = FIELDS.map((field) => ({ origin: "url", id: "guid" })[field] ?? field);
/** Quotes do not stop a spreadsheet, and the usual cure, a leading apostrophe, would change the password. */
const FORMULA = /^([\t\r]|\s*[=+\-@＝＋－＠])/;

function refuseFormulas(logins: Fields[]): void {
  const riskyField = (login: Fields): string | undefined =>
    TEXT_FIELDS.find((field) => FORMULA.test(String(login[field] ?? "")));
  const [first, ...others] = logins.filter(riskyField);
  if (!first) return;
  const field = riskyField(first)!;
  throw invalid(
    field,
    `A spreadsheet would run the ${field} of the login for ${String(first.origin)} as a formula` +
      `${others.length ? `, and a cell in ${others.length} more` : ""}: it starts with =, +, -, @ or a tab. ` +
      "Export as JSON instead, or choose exact (--exact) for a CSV file that goes straight to another password manager.",
  );
}

/** As Firefox writes it: every value quoted, null as a bare empty cell, CRLF between rows. */
export function writeCsv(logins: Fields[], exact: boolean): string {
  if (!exact) refuseFormulas(logins);
  const quote = (value: unknown): string => (value == null ? "" : `"${String(value).replaceAll('"', '""')}"`);
  const rows = logins.map((login) => FIELDS.map((field) => quote(login[field])).join(","));
  return [HEADER.map(quote).join(",")].concat(rows).join("\r\n");
}
