import { expect, test } from "vitest";
import { readColumns } from "../../src/transfer/index.js";
import { BITWARDEN, zip } from "./support/exports.js";
import { A, B, H, read, skips, toBytes, triples } from "./support/read.js";

const ROWS = `hunter2;${A}/in;ann\nhunter3;b.example;bob`;
const NAMED = `My logins\n\nSalasana;Osoite;Käyttäjä\n${ROWS}`;
const LOGINS = [
  [A, "ann", "hunter2"],
  [B, "bob", "hunter3"],
];
const BY_NUMBER = { password: 1, url: 2, username: 3 };

test.each([
  ["names, in any case", NAMED, { password: "salasana", url: "Osoite", username: "KÄYTTÄJÄ" }, []],
  ["names and numbers", NAMED, { ...BY_NUMBER, url: "Osoite" }, []],
  ["numbers, under an unknown header", NAMED, BY_NUMBER, ["Row 3 is taken for the header, and is not imported."]],
  ["numbers, with no header", ROWS, BY_NUMBER, []],
  ["numbers, in a zip", zip({ "a.csv": ROWS }), BY_NUMBER, []],
  ["one name that the header lacks", `key;url;username\n${ROWS}`, { password: "key" }, []],
  ["numbers that overrule the header", `username;url;password\n${ROWS}`, BY_NUMBER, []],
])("columns are chosen by %s", (_, content, columns, warnings) => {
  const result = read(content, { columns });
  expect([triples(result), result.skipped, result.warnings]).toEqual([LOGINS, [], warnings]);
});

test("a first row with no URL is an entry, and a column that is not chosen is named by its number", () => {
  const result = read(`secret;;cy\n${ROWS}`, { columns: { ...BY_NUMBER, username: null } });
  expect(result.logins.map(({ username }) => username)).toEqual(["", ""]);
  expect(skips(result)).toEqual(["1: It has no URL."]);
  expect(result.warnings).toEqual([expect.stringMatching(/: "column 3" \(rows 2, 3\)/)]);
});

test.each([
  [{ ...BY_NUMBER, url: "Missing" }, /no column "Missing" for the url/],
  [{ ...BY_NUMBER, url: 4 }, /no column 4/],
  [{ ...BY_NUMBER, username: 1 }, /two things/],
  [{ url: 0 }, /counted from 1/],
  [{ password: null }, /columns\.password/],
])("the choice %j is refused", (columns, message) => {
  const error = { code: "invalid", field: "columns", message: expect.stringMatching(message) };
  expect(() => read(NAMED, { columns })).toThrow(expect.objectContaining(error));
});

test.each([
  [NAMED, { columns: [{ name: "Salasana" }, { name: "Osoite", site: A }, { name: "Käyttäjä" }], found: {} }],
  [ROWS, { columns: [{}, { site: A }, {}], found: {} }],
  [
    `${H}\n${A},u,https://hunter2.example`,
    {
      columns: [{ name: "url", site: A }, { name: "username" }, { name: "password" }],
      found: { url: 1, username: 2, password: 3 },
    },
  ],
  [BITWARDEN, undefined],
  ["hello", undefined],
])("a table's columns are listed with no value but a site (%#)", (content, expected) => {
  expect(readColumns(toBytes(content))).toEqual(expected);
});
