/* global logins, rawBoth */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { damageCopy, damageKinds, deleteCopy, filesOfCopy } from "./copy-files.js";
import { RAW_ROWS } from "./raw-rows.js";

const extension = { background: RAW_ROWS };

/** Its row is long enough to get a file of its own, in either browser. */
function longLogin(username) {
  const long = (letter) => letter.repeat(65_536);
  const history = [..."一二三四五六七八九十"].map((letter) => ({ password: long(letter), replacedAt: 1 }));
  return { httpRealm: "Long", username, password: long("p"), history };
}

async function fill(browser) {
  await browser.logins.import([...numbered(310), longLogin("first")]);
  for (const login of numbered(9, 310)) await browser.logins.create(login);
}

const dump = (browser) =>
  browser.background.evaluate(async () => (await logins.search()).map((login) => [login.id, login.password.length]));

/** Waits, with no call to the API, until both copies hold the same whole rows. */
async function untilRebuilt(browser) {
  const areEqual = async () => {
    const copies = await rawBoth((store) => store.getAll());
    const [main, spare] = copies.map((rows) => rows.map((row) => row.sum).join());
    return main === spare && main !== "";
  };
  await expect.poll(() => browser.background.evaluate(areEqual).catch(() => false)).toBe(true);
}

test("each kind of damage to a copy's files loses nothing, and the copy is rebuilt unasked", async ({ launch }) => {
  test.slow();
  const browser = await launch({ extension });
  await fill(browser);
  for (const [round, kind] of damageKinds(browser.name).entries()) {
    // The copies take turns, so each round also shows that the last repair was whole.
    const copy = round % 2 ? "spare" : "main";
    for (const login of numbered(10, 1000 + round * 10)) await browser.logins.create(login);
    const expected = await dump(browser);
    // Firefox empties its log when it exits.
    await (browser.name === "firefox" && !kind.includes("log") ? browser.close() : browser.kill());
    expect(damageCopy(browser, copy, kind), kind).toBe(true);
    await browser.start();
    await untilRebuilt(browser);
    expect(await dump(browser), kind).toEqual(expected);
    expect(await browser.logins.getStatus(), kind).toMatchObject({ damaged: false, copies: 2 });
  }
});

test("a blob file that is gone from both copies is damage to one row", async ({ launch }) => {
  const browser = await launch({ extension });
  await fill(browser);
  await browser.close();
  for (const copy of ["main", "spare"]) expect(damageCopy(browser, copy, "a blob file missing")).toBe(true);
  await browser.start();
  expect(await browser.logins.getStatus()).toMatchObject({ damaged: true, copies: 0 });
  expect(await browser.logins.count({ skipDamaged: true })).toBe(319);
});

test("a different blob file gone from each copy is repaired, and with all site data gone the vault is corrupt", async ({
  launch,
}) => {
  const browser = await launch({ extension });
  await browser.logins.import([longLogin("first"), { ...longLogin("second"), password: "short" }]);
  const expected = await dump(browser);
  await browser.close();
  for (const [index, copy] of ["main", "spare"].entries())
    rmSync(filesOfCopy(browser, copy, /\.(blob|files)\//)[index]);
  await browser.start();
  expect(await dump(browser)).toEqual(expected);
  expect(await browser.logins.getStatus()).toMatchObject({ damaged: false, copies: 2 });

  await browser.background.evaluate(() => caches.delete("webext-logins"));
  await browser.close();
  for (const copy of ["main", "spare"]) deleteCopy(browser, copy);
  rmSync(join(browser.profile, "Default/WebStorage"), { recursive: true, force: true });
  await browser.start();
  await expect(browser.logins.search()).rejects.toMatchObject({ code: "corrupt" });
});
