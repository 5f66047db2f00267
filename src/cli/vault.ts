import { listVaults } from "../host/config.js";
import { VaultStore } from "../host/vault-store.js";

/** Keeps a mistyped name from making a new vault. */
export function requireVault(vault: string): void {
  const known = listVaults();
  if (known.includes(vault)) return;
  throw new Error(
    `There is no vault named ${vault}. ${known.length > 0 ? `There is: ${known.join(", ")}` : "None is installed."}`,
  );
}

/** The user is at the terminal, so the keyring may ask to be unlocked. */
export async function withStore<Result>(vault: string, work: (store: VaultStore) => Promise<Result>): Promise<Result> {
  const store = new VaultStore(vault, { prompt: true });
  try {
    return await work(store);
  } finally {
    store.close();
  }
}
