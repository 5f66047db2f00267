import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

test("when the browser closes the connection and clears the data, the vault is corrupt, never empty", async ({
  shared,
}) => {
  await shared.logins.create(numbered(1)[0]);
  const session = await shared.native.newCDPSession((await shared.openPage()).page);
  await session.send("Storage.clearDataForOrigin", { origin: shared.url("").slice(0, -1), storageTypes: "indexeddb" });
  await expect.poll(() => shared.logins.count().catch((error) => error.code)).not.toBe(1);
  await expect(shared.logins.search()).rejects.toMatchObject({ code: "corrupt" });
});
