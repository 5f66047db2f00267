import { expect, test } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { ORIGINS, storedOrigins } from "./origins.js";
import { casesFor, runCase } from "./runner.js";

const CASES = casesFor("logins");

for (const testCase of CASES) {
  test(`the memory API passes ${testCase.id}`, () => runCase(testCase, { logins: createMemoryLogins() }));
}

test("every case fails against an API that answers wrongly", async () => {
  for (const testCase of CASES) {
    const logins = createMemoryLogins();
    const perform = async () => {
      await logins.removeAll();
      return [{ id: "another" }];
    };
    await expect(runCase(testCase, { logins, perform }), testCase.id).rejects.toThrow();
  }
});

test("odd URLs get the origins in the table", async () => {
  const urls = ORIGINS.map(([url]) => url);
  expect(await storedOrigins(urls, createMemoryLogins())).toEqual(ORIGINS);
});
