import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readProfile } from "../../src/firefox-profile/profile.js";
import { readTables } from "../../src/firefox-profile/sqlite.js";
import { readLogins, writeLogins } from "../../src/transfer/index.js";
import { startFirefox } from "../support/firefox-reference.js";
import {
  ADD_LOGINS,
  EXPORT_CSV,
  LOGINS,
  PRIMARY_PASSWORD,
  SET_PASSWORD,
  WEB_LOGINS,
} from "./support/firefox-logins.js";
import { scratch } from "./support/scratch.js";

const IMPORT_CSV = `
  const { LoginCSVImport } = ChromeUtils.importESModule("resource://gre/modules/LoginCSVImport.sys.mjs");
  const results = (await LoginCSVImport.importFromCSV(args)).map(({ result }) => result);
  const logins = (await Services.logins.getAllLogins()).map((login) => LoginHelper.loginToVanillaObject(login));
  return { results, logins };`;

const ADD_BOOKMARK = `
  const { PlacesUtils } = Services.wm.getMostRecentWindow("navigator:browser");
  await PlacesUtils.bookmarks.insert({ parentGuid: "menu________", url: "https://a.example", title: args });`;

async function withFirefox(options, use) {
  const firefox = await startFirefox(options);
  try {
    await use(firefox);
  } finally {
    await firefox.close();
  }
}

test("Firefox imports our CSV, and we import the CSV that it then writes", async () => {
  const [ours, theirs] = ["ours.csv", "theirs.csv"].map((name) => join(scratch(), name));
  const awkward = {
    ...WEB_LOGINS[0],
    id: "0b0e7a52-3c1d-4e57-8a35-5d0c2f6f9e11",
    origin: "https://[::1]:8443",
    formActionOrigin: "",
    username: ' "u" ',
    password: " two\nlines\r\n\\",
  };
  const logins = [...WEB_LOGINS, awkward].map(({ usernameField, passwordField, timesUsed, ...inCsv }) => inCsv);
  writeFileSync(ours, writeLogins(logins, "csv", { exact: true }));

  await withFirefox({}, async (firefox) => {
    const imported = await firefox.run(IMPORT_CSV, ours);
    expect(imported.results).toEqual(logins.map(() => "added"));
    expect(imported.logins).toMatchObject(logins.map(({ id, ...fields }) => ({ guid: id, ...fields })));
    await firefox.run(EXPORT_CSV, theirs);
  });
  expect(readLogins(readFileSync(theirs))).toMatchObject({ format: "firefox-csv", logins, skipped: [] });
});

test("a profile is read while Firefox runs, before and after it gets a primary password", async () => {
  const profile = scratch();
  const loginsIn = async (passwords = []) => (await readProfile(profile, passwords)).logins;
  const bookmarksIn = async (file) =>
    (await readTables(file, ["moz_bookmarks"])).moz_bookmarks.map(({ title }) => title);

  await withFirefox({ profile }, async (firefox) => {
    await firefox.run(ADD_LOGINS, LOGINS);
    await expect.poll(loginsIn, { timeout: 60_000 }).toEqual(LOGINS);

    await firefox.run(SET_PASSWORD, PRIMARY_PASSWORD);
    await expect(loginsIn(["guess"])).rejects.toMatchObject({ code: "wrongPassword" });
    expect(await loginsIn([PRIMARY_PASSWORD])).toEqual(LOGINS);

    // This Firefox keeps no write-ahead log for its logins, so its bookmarks stand in.
    await firefox.run(ADD_BOOKMARK, "Only in the log");
    const [places, withoutLog] = [profile, scratch()].map((folder) => join(folder, "places.sqlite"));
    copyFileSync(places, withoutLog);
    expect(await bookmarksIn(places)).toContain("Only in the log");
    expect(await bookmarksIn(withoutLog)).not.toContain("Only in the log");
  });
});
