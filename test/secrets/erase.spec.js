/* global secrets, snippets */
import { createHash } from "node:crypto";
import { filesHolding } from "../support/file-search.js";
import { expect, test } from "../support/fixtures.js";
import { migrateUntil } from "./migrate-until.js";
import { snippetSource } from "./snippets.js";

const extension = { permissions: ["storage"], background: snippetSource(["apiKey", "moved", "rows"]) };

const tokenOf = (seed, bytes) => createHash("shake256", { outputLength: bytes }).update(seed).digest("base64url");
/** Compression may break a long value up on disk, so parts of it are looked for. */
const partsOf = (token) => [token.slice(2, 18), token.slice(-18, -2)];

/** Runs in the background. Moves everything, while the extension writes keys of its own. */
async function moveWhileWriting() {
  const written = {};
  let isMoving = true;
  const moving = (async () => {
    const resumed = await secrets.migrate({ from: "local", keys: ["session"] });
    await snippets.rows();
    return { resumed, moved: await snippets.moved(), written };
  })().finally(() => (isMoving = false));
  for (let count = 0; isMoving; count++) {
    written[`meanwhile ${count}`] = count;
    await chrome.storage.local.set({ [`meanwhile ${count}`]: count });
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return moving;
}

test("moved values leave the profile's files, through a kill, and keys written meanwhile all stay", async ({
  launch,
}) => {
  const driver = await launch({ extension });
  const token = { access: tokenOf("access", 30), id: tokenOf("id", 3000) };
  const [session, password] = [tokenOf("session", 30), tokenOf("password", 30)];
  const accounts = [{ origin: "https://a.example", httpRealm: "dav", username: "ada", password }];
  const needles = [token.access, token.id, session, password].flatMap(partsOf);
  const found = () => new Set(filesHolding([driver.profile], needles).map(({ needle }) => needle));

  const items = { token, session, accounts, theme: "dark" };
  await driver.background.evaluate((items) => chrome.storage.local.set(items), items);
  await driver.background.evaluate(migrateUntil, "session", "after the removal");
  await driver.kill();
  expect(found()).toEqual(new Set(needles));

  await driver.start();
  const { resumed, moved, written } = await driver.background.evaluate(moveWhileWriting);
  expect([resumed, moved]).toEqual([[], ["token"]]);
  const left = Object.entries(await driver.background.evaluate(() => chrome.storage.local.get(null)));
  expect(Object.fromEntries(left.filter(([key]) => !key.startsWith("webext-logins")))).toEqual({
    theme: "dark",
    ...written,
  });
  const stored = await driver.background.evaluate(() => Promise.all([secrets.get("token"), secrets.get("session")]));
  expect(stored).toEqual([token, session]);
  expect(await driver.logins.search({ httpRealm: "dav" })).toMatchObject(accounts);
  await driver.close();
  expect(filesHolding([driver.profile], needles)).toEqual([]);
});
