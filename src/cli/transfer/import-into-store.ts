import type { VaultStore } from "../../host/index.js";
import { LoginsError } from "../../logins/errors.js";
import { importLogins } from "../../logins/import.js";
import { MapLoginSet } from "../../logins/login-set.js";
import { addonOrigin } from "../../logins/origin.js";
import { sameRecord } from "../../logins/record.js";
import type { ImportOptions, ImportRow, LoginInput } from "../../logins/types.js";
import { count, tell } from "./terminal.js";

export type OnConflict = Required<ImportOptions>["onConflict"];

const MAX_ATTEMPTS = 20;
const PROGRESS_STEP = 20_000;

/** Imports by the API's rules, in one commit. If a browser commits first, it starts again from what that left. */
export async function importIntoStore(
  store: Pick<VaultStore, "readAll" | "commit">,
  logins: LoginInput[],
  { vault, onConflict }: { vault: string; onConflict: OnConflict },
): Promise<ImportRow[]> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const { head, logins: stored } = await store.readAll();
    const set = new MapLoginSet(stored);
    const options = { onConflict, ownOrigin: addonOrigin(vault), now: Date.now() };
    let rows: ImportRow[] = [];
    while (rows.length < logins.length) {
      rows = rows.concat(importLogins(set, logins.slice(rows.length, rows.length + PROGRESS_STEP), options));
      tell(`Checked ${rows.length.toLocaleString("en")} of ${count(logins.length, "login")} against the vault.`);
    }
    const before = new Map(stored.map((record) => [record.id, record]));
    const changed = set.all().filter((record) => !sameRecord(before.get(record.id) ?? null, record));
    if (!changed.length) return rows;
    tell(`Storing ${count(changed.length, "login")}…`);
    if (await store.commit({ after: head, logins: changed, removed: [] })) return rows;
  }
  throw new LoginsError("storage", "The vault kept changing, so nothing was imported. Try again.");
}
