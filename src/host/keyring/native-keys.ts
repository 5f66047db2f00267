import type { AsyncEntry } from "@napi-rs/keyring";
import { keyringError } from "../../logins/errors.js";
import { errorCode } from "../files.js";
import { decodeKey, encodeKey, type KeyStore } from "./key-store.js";

/** All that Keychain Access and the Credential Manager show of an entry, beside the vault's name. */
const SERVICE = "webext-logins vault key";

async function withEntry<Result>(vault: string, use: (entry: AsyncEntry) => Promise<Result>): Promise<Result> {
  const library = await import("@napi-rs/keyring").catch(() => {
    throw keyringError("noKeyring", "The host cannot load @napi-rs/keyring. Run again: npx webext-logins install");
  });
  try {
    // Unpinned, the library falls back on Linux to the kernel's keyring, which a reboot empties.
    return await use(new library.AsyncEntry(SERVICE, vault, { linux: { store: "secret-service" } }));
  } catch (error) {
    const code = errorCode(error);
    throw code === "NoStorageAccess"
      ? keyringError("keyringLocked", "The keyring is locked, or access to it was refused. Unlock it, and allow Node.")
      : keyringError("noKeyring", `The system's keyring failed (${code}). Run: npx webext-logins doctor`);
  }
}

/** A vault's key in the macOS Keychain or the Windows Credential Manager. They prompt whenever they see fit. */
export function nativeKeys(vault: string): KeyStore {
  const find: KeyStore["find"] = async (fits) => {
    const secret = await withEntry(vault, (entry) => entry.getSecret());
    const key = decodeKey(Buffer.from(secret ?? []).toString());
    return key && fits(key) ? key : undefined;
  };
  return {
    find,
    async keep(key) {
      const isKept = async (): Promise<boolean> => !!(await find((found) => found.equals(key)));
      if (await isKept()) return;
      await withEntry(vault, (entry) => entry.setSecret(Buffer.from(encodeKey(key))));
      if (!(await isKept())) throw keyringError("noKeyring", "The system's keyring did not keep the vault's key.");
    },
    removeAll: async () => void (await withEntry(vault, (entry) => entry.deleteCredential())),
  };
}
