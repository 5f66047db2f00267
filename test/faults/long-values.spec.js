import { expect, test } from "../support/fixtures.js";

test("a token that was renewed ten times, and the longest password, are read from cold", async ({ shared }) => {
  const token = (round) => `${round}`.padEnd(6000, "t");
  for (let round = 0; round <= 10; round++) {
    await shared.logins.store({ httpRealm: "OAuth", username: "", password: token(round) });
  }
  await shared.logins.store({ httpRealm: "Longest", username: "", password: "p".repeat(65_536) });
  for (let start = 0; start < 3; start++) {
    await shared.restartBackground();
    const found = await shared.logins.search({});
    expect(found.map(({ password }) => password)).toEqual([token(10), "p".repeat(65_536)]);
  }
});
