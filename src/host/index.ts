// All that commands may use of the host.
import { keyringError } from "../logins/errors.js";
import { searchKeyring as searchSecretService } from "./keyring/search.js";

export { listVaults, readRegistration, type StoreKind } from "./config.js";
export { writeAtomically } from "./files.js";
export { vaultFolder } from "./paths.js";
export { VaultStore } from "./vault-store.js";

/** Reads any program's items in the Secret Service. Rejects with `noKeyring` on a system that has none. */
export const searchKeyring: typeof searchSecretService = async (attributes, options) => {
  if (process.platform === "win32" || process.platform === "darwin") {
    throw keyringError(
      "noKeyring",
      "Other programs' passwords can be read from the keyring only on Linux. Export them to a file, and import that.",
    );
  }
  return searchSecretService(attributes, options);
};
