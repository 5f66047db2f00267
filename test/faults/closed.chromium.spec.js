import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

test("when the browser closes the connection and clears IndexedDB, the spare has the vault", async ({ shared }) => {
  const login = await shared.logins.create(numbered(1)[0]);
  const session = await shared.native.newCDPSession((await shared.openPage()).page);
  const origin = shared.url("").slice(0, -1);
  await session.send("Storage.clearDataForOrigin", { origin, storageTypes: "indexeddb" });
  const second = await shared.logins.create(numbered(1, 1)[0]);
  await shared.restartBackground();
  expect(await shared.logins.search()).toEqual([login, second]);
  expect((await shared.logins.getStatus()).copies).toBe(2);
});
