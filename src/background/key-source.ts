import { keyringError, type LoginsError } from "../logins/errors.js";
import type { KeyringOptions } from "../logins/options.js";
import { HostClient } from "../sync/host-client.js";
import type { KeySources, Prompting, SecretSource } from "../vault/ways/way.js";
import { storageSlot } from "./browser.js";

/** After this long, a request for the key is taken to be waiting on the user. */
const STALL_AFTER = 3000;

export interface KeySourceOptions {
  api: typeof chrome;
  keyring: KeyringOptions;
  host: HostClient;
  setStalled(isStalled: boolean): void;
  /** The keyring gave the secret to a request that the user made. */
  onUserAgreed(): void;
}

/** Fetches the secret behind a `keyring` vault from the host. */
export function hostKeySource({ api, keyring, host, setStalled, onUserAgreed }: KeySourceOptions): KeySources {
  const wasDismissed = storageSlot<true>(api, "session", "key-dismissed");

  function sourceFor({ prompt }: Prompting): SecretSource {
    return async ({ salt, create, vault = keyring.vault }) => {
      // On macOS even a request that asks for no prompt can show one, so a refusal stands until the user asks.
      if (prompt) await wasDismissed.set(undefined);
      else if (await wasDismissed.get()) {
        throw keyringError("dismissed", "The keyring's prompt was dismissed. Call unlock() to ask again.");
      }
      const client = vault === keyring.vault ? host : new HostClient(api, { ...keyring, vault });
      const timer = setTimeout(() => setStalled(true), STALL_AFTER);
      try {
        const answer: { secret: string; others?: string[] } = await client.request("secret", { salt, create }, prompt);
        if (prompt) onUserAgreed();
        return [answer.secret, ...(answer.others ?? [])];
      } catch (error) {
        if (!prompt && (error as LoginsError).reason === "dismissed") await wasDismissed.set(true);
        throw error;
      } finally {
        clearTimeout(timer);
        setStalled(false);
      }
    };
  }

  async function allowedVaults(): Promise<string[]> {
    try {
      const { vaults } = await host.request("vaults", {}, false);
      return vaults;
    } catch {
      // Release 0.1.0's host does not know this request. The caller has the error that matters.
      return [];
    }
  }

  return { keyring: sourceFor, hostVaults: { configured: keyring.vault, allowed: allowedVaults } };
}
