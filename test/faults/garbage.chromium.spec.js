import { expect, test } from "../support/fixtures.js";

test("both copies take a write after the background's garbage has been collected", async ({ launch }) => {
  const { logins, background } = await launch({ args: ["--js-flags=--expose-gc"] });
  await logins.create({ httpRealm: "API", username: "before", password: "p" });
  for (let round = 0; round < 3; round++) await background.evaluate(() => globalThis.gc({ execution: "async" }));
  await logins.create({ httpRealm: "API", username: "after", password: "p" });
  expect(await logins.getStatus()).toMatchObject({ copies: 2, damaged: false });
});
