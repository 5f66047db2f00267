import { createHash } from "node:crypto";
import { expect, test } from "../support/fixtures.js";
import { filesHolding } from "../support/file-search.js";

/** Text with no repeats in it, so that a browser's compression leaves it as it is. */
function marker(name) {
  return BigInt(`0x${createHash("sha256").update(name).digest("hex")}`)
    .toString(36)
    .slice(0, 16);
}

/** Browsers store text like this in UTF-16. */
function wideMarker(name) {
  return Array.from(marker(name), (letter, index) =>
    String.fromCharCode(0x4e00 + index * 256 + letter.charCodeAt(0)),
  ).join("");
}

test("after the browser exits, no file holds an origin, username or password", async ({ launch }) => {
  const driver = await launch();
  const secrets = [];
  const secret = (make) => secrets.at(secrets.push(make(`secret ${secrets.length}`)) - 1);
  const login = () => ({
    origin: `https://${secret(marker)}.example`,
    httpRealm: secret(marker),
    username: secret(marker),
    password: secret(wideMarker),
  });
  const page = await driver.openPage();
  const events = await page.recordEvents();
  const { id } = await driver.logins.create(login());
  await driver.restartBackground();
  await page.logins.update(id, { username: secret(wideMarker), password: secret(marker) });
  await page.logins.import([login(), login()]);
  await page.logins.remove((await page.logins.create(login())).id);
  await page.logins.setSavingEnabled(`https://${secret(marker)}.example`, false);
  await expect.poll(events).toHaveLength(6);

  // The same search must find text that an extension stores in the clear, in each place that we use.
  const controls = { local: marker("local"), narrow: marker("narrow"), wide: wideMarker("wide") };
  await driver.background.evaluate(async ({ local, narrow, wide }) => {
    await chrome.storage.local.set({ local });
    const opening = indexedDB.open("control");
    opening.onupgradeneeded = () => opening.result.createObjectStore("rows").put({ narrow, wide }, 1);
    await new Promise((resolve) => (opening.onsuccess = resolve));
  }, controls);
  await driver.close();

  const found = filesHolding([driver.profile, driver.env.HOME], [...secrets, ...Object.values(controls)]);
  expect(found.filter(({ needle }) => secrets.includes(needle))).toEqual([]);
  const encodingsOf = (control) => found.filter(({ needle }) => needle === control).map(({ encoding }) => encoding);
  expect(encodingsOf(controls.local)).toContain("utf8");
  expect(encodingsOf(controls.narrow)).toContain("utf8");
  expect(encodingsOf(controls.wide)).toContain("utf16le");

  await driver.start();
  expect(await driver.logins.count()).toBe(3);
});
