import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

test("when the browser closes the connections and clears the data, the vault is never an empty one", async ({
  shared,
}) => {
  const login = await shared.logins.create(numbered(1)[0]);
  const session = await shared.native.newCDPSession((await shared.openPage()).page);
  await session.send("Storage.clearDataForOrigin", { origin: shared.url("").slice(0, -1), storageTypes: "indexeddb" });
  await shared.restartBackground();
  // The copies go one after the other, and the first may be rebuilt before the second goes.
  expect(["corrupt", [login]]).toContainEqual(await shared.logins.search().catch((error) => error.code));
});
