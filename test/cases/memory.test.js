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

test("memory APIs share nothing, and each has the options that it was given", async () => {
  const token = { httpRealm: "API", username: "", password: "token" };
  const named = createMemoryLogins({ addonId: "notes" });
  expect((await named.create(token)).origin).toBe("addon:notes");
  expect(await createMemoryLogins({ addonId: "notes" }).count()).toBe(0);
  await expect(createMemoryLogins({ protection: "password" }).create(token)).rejects.toMatchObject({ code: "locked" });
});

test.each([
  ["options", null],
  ["protecton", { protecton: "password" }],
  ["protection", { protection: "keyring" }],
  ["keyring", { keyring: { vault: "notes" } }],
  ["addonId", { addonId: "" }],
  ["baseDomain", { baseDomain: true }],
])("the memory API throws at once on a bad %s", (field, options) => {
  expect(() => createMemoryLogins(options)).toThrow(expect.objectContaining({ code: "invalid", field }));
});
