import { keyringError, type LoginsError } from "../logins/errors.js";
import type { KeyringOptions } from "../logins/options.js";
import { HostClient } from "../sync/host-client.js";
import type { Means, SecretSource } from "../vault/ways/way.js";
import { storageSlot } from "./browser.js";

/** After this long, a request for the key is taken to be waiting on the user. */
const STALL_AFTER = 3000;

export interface KeySourceOptions {
  api: typeof chrome;
  keyring: KeyringOptions;
  host: HostClient;
  setStalled(isStalled: boolean): void;
}

/** Fetches the secret behind a `keyring` vault from the host. */
export function hostKeySource({ api, keyring, host, setStalled }: KeySourceOptions): Means {
  const wasDismissed = storageSlot<true>(api, "session", "key-dismissed");

  function sourceFor(prompt: boolean): SecretSource {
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

  return { keyring: sourceFor, hostVaults: { configured: keyring.vault, allowed: async () => [] } };
}
