import { invalid } from "../logins/errors.js";
import { readBoolean, readChoice, readFields, readString, type Fields } from "../logins/input.js";
import { readLoginInput } from "../logins/record.js";
import type { LoginInput } from "../logins/types.js";
import { writeCsv } from "./csv/write.js";
import { writeOwnJson } from "./json/own.js";
import type { WriteFormat, WriteOptions } from "./types.js";

function readLogin(login: unknown): Fields {
  const fields = readLoginInput(login);
  for (const name of ["origin", "username", "password"]) readString(fields[name], name);
  return fields;
}

/**
 * Writes logins as plaintext, to be saved as UTF-8. `"json"` keeps everything, `history` too where a login has it.
 * `"csv"` is Firefox's format.
 *
 * @throws {LoginsError} `invalid`, with the `field`: for a bad login, and for CSV in which a spreadsheet would run a
 * value as a formula, unless `exact` is set.
 * @example
 * const backup = writeLogins(await browser.logins.search(), "json");
 */
export function writeLogins(logins: readonly LoginInput[], format: WriteFormat, options: WriteOptions = {}): string {
  if (!Array.isArray(logins)) throw invalid("logins", "logins must be an array.");
  const { exact = false } = readFields(options, "options", ["exact"]);
  const isExact = readBoolean(exact, "exact");
  const isJson = readChoice(format, "format", ["json", "csv"]) === "json";
  const checked = Array.from(logins, readLogin);
  return isJson ? writeOwnJson(checked) : writeCsv(checked, { exact: isExact });
}
