import { existsSync } from "node:fs";
import { listVaults, readRegistration } from "../../host/config.js";
import { vaultFolder } from "../../host/paths.js";
import { VaultStore } from "../../host/vault-store.js";
import { LoginsError } from "../../logins/errors.js";
import { importLogins } from "../../logins/import.js";
import { MapLoginSet } from "../../logins/login-set.js";
import { addonOrigin } from "../../logins/origin.js";
import { sameRecord } from "../../logins/record.js";
import type { ImportOptions, ImportRow, LoginInput } from "../../logins/types.js";
import { command } from "../../protocol/advice.js";
import { count, tell } from "./terminal.js";

export type OnConflict = Required<ImportOptions>["onConflict"];

const MAX_ATTEMPTS = 20;
const PROGRESS_STEP = 20_000;

/** Catches a mistyped name, which would otherwise be a new vault that no browser reads. */
export function requireVault(vault: string): void {
  if (readRegistration(vault) || existsSync(vaultFolder(vault))) return;
  const known = listVaults();
  throw new LoginsError(
    "notFound",
    `There is no vault named ${vault}. ${known.length ? `There is: ${known.join(", ")}. ` : ""}` +
      `To make it, run: ${command(`install --vault ${vault}`)}`,
  );
}

export async function withStore<Result>(vault: string, use: (store: VaultStore) => Promise<Result>): Promise<Result> {
  const store = new VaultStore(vault, { prompt: true });
  try {
    return await use(store);
  } finally {
    store.close();
  }
}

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
