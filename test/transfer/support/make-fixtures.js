// Remakes the fixtures that real programs write: npx tsx test/transfer/support/make-fixtures.js [NAME]
// It needs Firefox, keepassxc-cli and sqlite3. The tests do not run it.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startFirefox } from "../../support/firefox-reference.js";
import { ADD_LOGINS, EXPORT_CSV, LOGINS, PRIMARY_PASSWORD, SET_PASSWORD } from "./firefox-logins.js";

const fixtures = join(import.meta.dirname, "../fixtures");
const scratch = mkdtempSync(join(tmpdir(), "fixtures-"));

async function makeFirefoxFixtures() {
  const profile = join(scratch, "profile");
  // The mirror makes Firefox write logins.db as well as logins.json.
  const firefox = await startFirefox({ profile, prefs: { "signon.rustMirror.enabled": true } });
  try {
    await firefox.run(ADD_LOGINS, LOGINS);
    await firefox.run(EXPORT_CSV, join(fixtures, "firefox.csv"));
    await firefox.run(SET_PASSWORD, PRIMARY_PASSWORD);
  } finally {
    await firefox.close();
  }
  mkdirSync(join(fixtures, "firefox-153"), { recursive: true });
  for (const name of ["key4.db", "logins.json", "logins.db"])
    copyFileSync(join(profile, name), join(fixtures, "firefox-153", name));
}

function makeKeePassXcFixture() {
  const database = join(scratch, "test.kdbx");
  const env = { PATH: process.env.PATH, HOME: scratch, LC_ALL: "C.UTF-8" };
  const run = (args, ...lines) =>
    execFileSync("keepassxc-cli", [...args, "-q"], { env, input: ["key", ...lines, ""].join("\n") });
  run(["db-create", "-p", "-t", "100", database], "key");
  run(
    ["add", database, "Shop", "-p", "-u", "zoë", "--url", "https://a.example/login", "--notes", "two\nlines"],
    'p,;"\\ä€',
  );
  run(["add", database, "Old", "-p", "-u", "old", "--url", "https://b.example"], "gone");
  run(["rm", database, "Old"]);
  writeFileSync(join(fixtures, "keepassxc.csv"), run(["export", "-f", "csv", database]));
  run(["edit", database, "Shop", "-p"], "<new> & ä");
  run(["edit", database, "Shop", "-t", "Renamed"]);
  writeFileSync(join(fixtures, "keepassxc.xml"), run(["export", "-f", "xml", database]));
}

/** A copy taken in mid-transaction: one row in the database, two committed to the log, and more not committed. */
function makeWalFixture() {
  const script = `
    PRAGMA page_size = 512; PRAGMA journal_mode = WAL; PRAGMA cache_size = 1;
    CREATE TABLE notes (text); INSERT INTO notes VALUES ('checkpointed'); PRAGMA wal_checkpoint(TRUNCATE);
    INSERT INTO notes VALUES ('first'); INSERT INTO notes VALUES ('second');
    BEGIN; UPDATE notes SET text = 'uncommitted'; INSERT INTO notes SELECT zeroblob(400) FROM generate_series(1, 30);
.system cp wal.sqlite copy && cp wal.sqlite-wal copy-wal`;
  execFileSync("sqlite3", ["wal.sqlite"], { cwd: scratch, input: script });
  for (const end of ["", "-wal"]) copyFileSync(join(scratch, `copy${end}`), join(fixtures, `wal.sqlite${end}`));
}

const MAKERS = { firefox: makeFirefoxFixtures, keepassxc: makeKeePassXcFixture, wal: makeWalFixture };
try {
  for (const name of process.argv[2] ? [process.argv[2]] : Object.keys(MAKERS)) await MAKERS[name]();
} finally {
  rmSync(scratch, { recursive: true });
}
