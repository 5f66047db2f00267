import { existsSync } from "node:fs";
import { join } from "node:path";
import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import type { Collector } from "../transfer/collector.js";
import { list, object, objects } from "../transfer/json/values.js";
import { decodeText } from "../transfer/text.js";
import { readTime } from "../transfer/times.js";
import { damagedFile, readProfileFile } from "./files.js";
import { readTables } from "./sqlite.js";

const JSON_FILE = "logins.json";
const JSON_BACKUP = "logins-backup.json";
const RUST_FILE = "logins.db";
const SIGNONS = "signons.sqlite";
export const LOGIN_FILES: string[] = [JSON_FILE, RUST_FILE, SIGNONS];

const USES_RUST = /^user_pref\("signon\.storage\.rust\.active",\s*true\)/m;
const NEVER_SAVE = "The list of sites where Firefox never saves passwords is not imported";

function parseJson(path: string, collector: Collector): Fields[] | undefined {
  const bytes = readProfileFile(path);
  try {
    const { logins, disabledHosts } = object(JSON.parse(decodeText(bytes!, collector)));
    if (list(disabledHosts).length) collector.warn(NEVER_SAVE);
    return Array.isArray(logins) ? objects(logins) : undefined;
  } catch {
    return undefined;
  }
}

/** Like Firefox, this turns to the backup if logins.json is damaged or gone. */
function readJson(profile: string, collector: Collector): Fields[] {
  const records = parseJson(join(profile, JSON_FILE), collector);
  if (records) return records;
  const backup = parseJson(join(profile, JSON_BACKUP), collector);
  if (!backup) throw damagedFile(join(profile, JSON_FILE));
  collector.warn(`${JSON_FILE} is damaged or missing, so ${JSON_BACKUP} is read. It may lack the latest changes`);
  return backup;
}

/** loginsM mirrors the Sync server, and loginsL holds what has changed since. */
async function readRust(profile: string): Promise<Fields[]> {
  const { loginsL, loginsM } = await readTables(join(profile, RUST_FILE), ["loginsL", "loginsM"]);
  const local = loginsL.map((row) => ({ ...row, deleted: row.is_deleted }));
  return [...local, ...loginsM.filter((row) => !row.is_overridden)];
}

async function readSignons(profile: string, collector: Collector): Promise<Fields[]> {
  const tables = await readTables(join(profile, SIGNONS), ["moz_logins", "moz_disabledHosts"]);
  if (tables.moz_disabledHosts.length) collector.warn(NEVER_SAVE);
  return tables.moz_logins;
}

/** Of two records with one guid, the one changed last. A tombstone counts as a change. */
function mergeByGuid(records: Fields[]): Fields[] {
  const changed = (record?: Fields): number => readTime(record?.timePasswordChanged, true) || 0;
  const latest = new Map<unknown, Fields>();
  for (const record of records) {
    const key = record.guid ?? record;
    if (!latest.has(key) || changed(record) > changed(latest.get(key))) latest.set(key, record);
  }
  return [...latest.values()];
}

/** The profile's records, still encrypted, and tombstones (`deleted`) among them. Stale files are passed over. */
export async function readRecords(profile: string, collector: Collector): Promise<Fields[]> {
  const has = (name: string): boolean => existsSync(join(profile, name));
  const hasJson = has(JSON_FILE) || has(JSON_BACKUP);
  const prefs = readProfileFile(join(profile, "prefs.js"))?.toString();
  if (has(RUST_FILE) && USES_RUST.test(prefs ?? "")) return readRust(profile);
  if (hasJson && (prefs || !has(RUST_FILE))) return readJson(profile, collector);

  // Firefox keeps an empty logins.db beside the file that it uses.
  const rust = has(RUST_FILE) ? await readRust(profile) : undefined;
  if (hasJson) {
    const json = readJson(profile, collector);
    if (!rust?.length || !json.length) return json.concat(rust ?? []);
    collector.warn(
      `With no prefs.js to say whether ${JSON_FILE} or ${RUST_FILE} is in use, both are read. Logins that you deleted may be back`,
    );
    return mergeByGuid(json.concat(rust));
  }
  if (!rust?.length && has(SIGNONS)) return readSignons(profile, collector);
  if (rust || prefs || has("key4.db") || has("key3.db")) return rust ?? [];
  throw new LoginsError(
    "unsupported",
    `${profile} is a folder, but not a Firefox profile: it has none of ${LOGIN_FILES.join(", ")}. ` +
      "Firefox shows its profile folder at about:support, and --firefox lists the profiles that it finds.",
  );
}
