import fc from "fast-check";
import { expect, test } from "vitest";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { writeLogins } from "../../src/transfer/index.js";
import { LOGINS } from "./support/firefox-logins.js";
import { A, fixture, read, refusal, skips } from "./support/read.js";

const FROZEN = JSON.parse(fixture("export-v1.json"));
const text = (options) =>
  fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'",;\t\r\n\\ =\ufeff\ufffd'),
      fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
    ),
    ...options,
  });
const line = text()
  .map((value) => value.replace(/[\r\n]/g, ""))
  .filter((value) => value !== ".");

const logins = (time) =>
  fc
    .array(
      fc.tuple(
        fc.record({
          origin: fc.constantFrom(
            A,
            "http://[::1]:81",
            "addon:A, b ",
            "chrome://Name",
            "file://",
            "android://com.example",
            "app://a",
            "http://sn",
            "https://null",
          ),
          username: text(),
          password: text({ minLength: 1 }),
          timeCreated: time,
          timeLastUsed: time,
          timePasswordChanged: time,
          timesUsed: fc.nat(),
          history: fc.array(fc.record({ password: text({ minLength: 1 }), replacedAt: time }), {
            minLength: 1,
            maxLength: 10,
          }),
        }),
        fc.oneof(
          fc.record({ httpRealm: line, formActionOrigin: fc.constant(null) }),
          fc.record({
            httpRealm: fc.constant(null),
            formActionOrigin: fc.constantFrom("", A, "javascript:"),
            usernameField: line,
            passwordField: line,
          }),
        ),
      ),
    )
    .map((pairs) =>
      pairs.map(([login, target], index) => ({
        id: `{${index}}`,
        ...JSON.parse(JSON.stringify({ ...login, ...target })),
      })),
    );

test("JSON round-trips every value", () => {
  fc.assert(
    fc.property(logins(fc.integer({ min: -1, max: 8.64e15 })), (given) => {
      expect(read(writeLogins(given, "json"))).toMatchObject({
        format: "webext-logins-json",
        logins: given,
        skipped: [],
        warnings: [],
      });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("CSV round-trips every value that it has a column for", () => {
  fc.assert(
    fc.property(logins(fc.integer({ min: 1e11, max: 1e13 })), (given) => {
      const kept = given.map(({ usernameField, passwordField, timesUsed, history, ...rest }) => rest);
      expect(read(writeLogins(given, "csv", { exact: true })).logins).toEqual(kept);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test("version 1 of the JSON format is read whole into a vault, and is what is written", async () => {
  const api = createMemoryLogins();
  await api.import(read(fixture("export-v1.json")).logins);
  const stored = await Promise.all(
    FROZEN.logins.map(async ({ id }) => ({ ...(await api.get(id)), history: await api.getHistory(id) })),
  );
  expect(stored[0]).toMatchObject({ password: ' new\n"one" ', history: [{ password: "old" }] });
  expect(writeLogins(stored, "json")).toBe(fixture("export-v1.json").toString());
});

test.each(["json", "csv"])("a secret comes back from %s as it was", async (format) => {
  const secret = { origin: "addon:mine", httpRealm: SECRET_REALM, username: "token", password: '{"a":[null,"\\n"]}' };
  const api = createMemoryLogins();
  const result = read(writeLogins([secret], format));
  expect(result).toMatchObject({ logins: [secret], skipped: [], warnings: [] });
  expect((await api.import(result.logins)).rows).toMatchObject([{ result: "added" }]);
});

test("a later version is refused, and an unknown field or a bad login costs nothing else", () => {
  expect(refusal({ ...FROZEN, version: 2 })).toMatchObject({
    code: "unsupported",
    message: expect.stringMatching(/newer version/),
  });
  const result = read({ ...FROZEN, logins: [7, { ...FROZEN.logins[0], colour: "red" }] });
  expect(result.logins).toEqual([FROZEN.logins[0]]);
  expect(skips(result)).toEqual([expect.stringMatching(/^1: /)]);
  expect(result.warnings).toEqual([expect.stringMatching(/"colour" \(row 2\)/)]);
});

test("a bare array of logins is read too", () => {
  expect(read(LOGINS)).toMatchObject({ format: "json", logins: LOGINS });
});

test("CSV is byte for byte what Firefox writes", () => {
  expect(writeLogins(LOGINS, "csv", { exact: true })).toBe(fixture("firefox.csv").toString());
});

test.each([
  ["password", "=hunter2"],
  ["password", "-hunter2"],
  ["password", " \n@hunter2"],
  ["password", "\thunter2"],
  ["password", "hunter2\n=1+1"],
  ["password", "hunter2\r@a"],
  ["password", "hunter2;=1+1"],
  ["password", 'hunter2\t"=1+1'],
  ["username", "+hunter2"],
  ["httpRealm", "＝hunter2"],
  ["id", "=hunter2"],
])("CSV with the %s %j is refused with the choices, unless it is exact", (field, value) => {
  const given = [{ ...LOGINS[1], [field]: value }];
  const message = expect.stringMatching(/^(?!.*hunter).*router\.example.*formula.*JSON.*--exact/);
  expect(() => writeLogins(given, "csv")).toThrow(expect.objectContaining({ code: "invalid", field, message }));
  expect(read(writeLogins(given, "csv", { exact: true })).logins[0][field]).toBe(value);
});

test("a sign inside a value, or a time of -1, is no formula", () => {
  expect(writeLogins([{ ...LOGINS[0], password: "a=b+c", timeLastUsed: -1 }], "csv")).toContain('"a=b+c"');
});

test.each([
  ["logins", [null, "json"]],
  ["format", [[], "xml"]],
  ["exact", [[], "csv", { exact: "yes" }]],
  ["password", [[{ origin: A, username: "u" }], "json"]],
])("a bad %s is named", (field, args) => {
  expect(() => writeLogins(...args)).toThrow(expect.objectContaining({ code: "invalid", field }));
});
