import { existsSync } from "node:fs";
import { listVaults, readRegistration, vaultFolder, VaultStore } from "../host/index.js";
import { LoginsError } from "../logins/errors.js";
import { command } from "../protocol/advice.js";

/** Catches a mistyped name, which would otherwise be a new vault that no browser reads. Throws `notFound`. */
export function requireVault(vault: string): void {
  if (readRegistration(vault) || existsSync(vaultFolder(vault))) return;
  const known = listVaults();
  const others = known.length > 0 ? `There is: ${known.join(", ")}. ` : "";
  const install = command(`install --vault ${vault}`);
  throw new LoginsError("notFound", `There is no vault named ${vault}. ${others}To make it, run: ${install}`);
}

/** Opens a vault's store for one piece of work. The user is at the terminal, so the keyring may ask to be unlocked. */
export async function withStore<Result>(vault: string, work: (store: VaultStore) => Promise<Result>): Promise<Result> {
  const store = new VaultStore(vault, { prompt: true });
  try {
    return await work(store);
  } finally {
    store.close();
  }
}
