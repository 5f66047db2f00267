import { hostname } from "node:os";
import type { AsyncEntry } from "@napi-rs/keyring";
import { keyringError } from "../../logins/errors.js";
import { decodeKey, encodeKey, type KeyStore } from "./key-store.js";
import { explainLoadError, explainNativeError } from "./native-errors.js";

/** All that Keychain Access and the Credential Manager show of an entry, beside its account. */
const SERVICE = "webext-logins vault key";

async function withEntry<Result>(account: string, use: (entry: AsyncEntry) => Promise<Result>): Promise<Result> {
  const library = await import("@napi-rs/keyring").catch((error) => Promise.reject(explainLoadError(error)));
  try {
    // Unpinned, the library falls back on Linux to the kernel's keyring, which a reboot empties.
    return await use(new library.AsyncEntry(SERVICE, account, { linux: { store: "secret-service" } }));
  } catch (error) {
    throw explainNativeError(error);
  }
}

/**
 * The library can make only credentials that roam with a Windows profile, and the sealed file does not roam. Another
 * computer may thus replace or delete the entry with the vault's name, so each computer has one of its own too.
 */
function accountsOf(vault: string): string[] {
  return process.platform === "win32" ? [`${vault}/${hostname()}`, vault] : [vault];
}

/** A vault's key in the macOS Keychain or the Windows Credential Manager, for one operation. */
export function nativeKeys(vault: string): KeyStore {
  const accounts = accountsOf(vault);
  /** On macOS each read may be a dialog. */
  const known = new Map<string, Buffer>();

  async function read(account: string): Promise<Buffer | undefined> {
    if (known.has(account)) return known.get(account);
    const secret = await withEntry(account, (entry) => entry.getSecret());
    const key = decodeKey(Buffer.from(secret ?? []).toString());
    if (key) known.set(account, key);
    return key;
  }

  async function listAvailable(): Promise<Buffer[]> {
    const keys: Buffer[] = [];
    for (const account of accounts) {
      const key = await read(account);
      if (key) keys.push(key);
    }
    return keys;
  }

  /** An entry that holds another key is left as it is: something may depend on that one. */
  async function fillEmptyEntries(key: Buffer): Promise<void> {
    for (const account of accounts) {
      if (await read(account)) continue;
      await withEntry(account, (entry) => entry.setSecret(Buffer.from(encodeKey(key))));
    }
    const kept = await listAvailable();
    if (kept.some((found) => found.equals(key))) return;
    throw keyringError("noKeyring", "The system's keyring did not keep the vault's key.");
  }

  return {
    listAvailable,
    async find({ fits = () => true } = {}) {
      const key = (await listAvailable()).find(fits);
      return key && { key };
    },
    async add(key) {
      await fillEmptyEntries(key);
      return { key };
    },
    secure: ({ key }) => fillEmptyEntries(key),
    // There are no collections to move between.
    move: fillEmptyEntries,
    async purge(beforeKeys) {
      const [own] = await listAvailable();
      beforeKeys();
      for (const account of accounts) {
        const key = await read(account);
        const isAnotherComputers = account === vault && key && !key.equals(own!);
        if (!isAnotherComputers) await withEntry(account, (entry) => entry.deleteCredential());
      }
      known.clear();
    },
  };
}
