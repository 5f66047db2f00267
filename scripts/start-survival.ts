import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Login } from "../src/logins/types.js";
import type { ExtensionBrowser } from "../src/testing/extension-browser.js";
import { readLogins } from "../src/transfer/index.js";
import { show, step } from "./start-output.js";
import type { Stage } from "./start-stage.js";

const TOKEN = { httpRealm: "OAuth session", username: "" };
const SAMPLE = "scripts/start-sample.csv";

/** Stores a long token and an export file, and gives every login as it is read from cold. */
export async function storeAndReadBack(browser: ExtensionBrowser): Promise<Login[]> {
  const { logins } = browser;
  step("Store an OAuth token of 6,000 characters, and renew it ten times");
  let password = "";
  for (let round = 0; round <= 10; round++) {
    password = randomBytes(4500).toString("base64url");
    await logins.store({ ...TOKEN, password });
  }
  show(`the last one starts with ${password.slice(0, 12)}`);

  step(`Import an export file: ${SAMPLE}`);
  const { rows } = await logins.import(readLogins(readFileSync(SAMPLE)).logins);
  assert(rows.every(({ result }) => result === "added"));
  show(`${rows.length} logins were added`);

  step("Stop the background, and read everything from cold");
  const before = await logins.search();
  await browser.stopWorker();
  const all = await logins.search();
  assert.deepEqual(all, before);
  assert.equal(all.find(({ httpRealm }) => httpRealm === TOKEN.httpRealm)?.password, password);
  show(`${all.length} logins, with the last token`);
  return all;
}

/** The host is out of reach meanwhile, so that what comes back is from the profile's other copy. */
export async function survive(stage: Stage, browser: ExtensionBrowser, expected: Login[]): Promise<void> {
  step("Close the browser, delete its IndexedDB folder, and start it again with no host");
  await browser.close();
  rmSync(join(stage.profileOf(browser), "Default/IndexedDB"), { recursive: true });
  await stage.withoutHost(browser, async () => {
    await browser.start();
    assert.deepEqual(await browser.logins.search(), expected);
    const { copies } = await browser.logins.getStatus();
    assert.equal(copies, 2);
    show(`all ${expected.length} logins are there, and the profile holds ${copies} copies again`);
  });
}
