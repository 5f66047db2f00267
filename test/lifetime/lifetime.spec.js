import { METHODS } from "../../src/logins/api.js";
import { expect, test } from "../support/fixtures.js";
import { live } from "./life.js";
import { LOGIN_CALLS } from "./login-calls.js";
import { drawLife } from "./steps.js";
import { VAULT_CALLS } from "./vault-calls.js";

test("every method has a step in the lifetime test", () => {
  expect(METHODS.filter((method) => !LOGIN_CALLS[method] && !VAULT_CALLS[method])).toEqual([]);
});

test("a short life of calls, stops, kills and damage agrees with the model", async ({
  launch,
  keyring,
  browserKind,
}) => {
  const tally = await live(drawLife(1, { browser: browserKind, length: 220 }), { launch, keyring });
  expect(Object.keys(tally)).toEqual(expect.arrayContaining(["kills", "background stops", "damaged copies"]));
});
