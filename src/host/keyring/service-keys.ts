import { keyringError } from "../../logins/errors.js";
import type { KeyringConnection } from "./connection.js";
import { decodeKey, encodeKey, type KeyStore } from "./key-store.js";
import { SCHEMA, type Item, type SecretService } from "./secret-service.js";

export const KEY_SCHEMA = "org.webextlogins.Key";

/** The collection for a vault's key: the vault's own, unless that ends with the login. */
export async function openKeyCollection(service: SecretService, name: string, prompt: boolean): Promise<string> {
  const session = await service.readAlias("session");
  const isFleeting = name === "session" || (session !== undefined && (await service.findCollection(name)) === session);
  const path = await service.openCollection(isFleeting ? "default" : name, prompt);
  if (path !== session) return path;
  throw keyringError(
    "noKeyring",
    "The keyring's default collection ends when you log out, so it cannot hold a key. Make a lasting one the default.",
  );
}

const keyOf = ({ secret }: Item): Buffer | undefined => decodeKey(secret.toString());

/** A vault's key as a Secret Service item. */
export function serviceKeys(connection: KeyringConnection, vault: string, name: string, prompt: boolean): KeyStore {
  const attributes = { [SCHEMA]: KEY_SCHEMA, vault };
  const open = async (): Promise<[SecretService, string]> => {
    const service = await connection.service();
    return [service, await openKeyCollection(service, name, prompt)];
  };

  return {
    async find(fits) {
      const [service, home] = await open();
      // Sorted, so that every process picks the same one.
      const pick = (items: Item[]): Buffer | undefined =>
        items
          .flatMap((item) => keyOf(item) ?? [])
          .sort(Buffer.compare)
          .find(fits);
      // The user may have made another collection the default since the key was made.
      return pick(await service.search(attributes, prompt, home)) ?? pick(await service.search(attributes, prompt));
    },

    async keep(key) {
      const [service, home] = await open();
      const holdsKey = (item: Item): boolean => keyOf(item)?.equals(key) === true;
      const findAtHome = async (): Promise<Item | undefined> =>
        (await service.search(attributes, prompt, home)).find(holdsKey);
      if (!(await findAtHome())) {
        const label = `webext-logins: key of vault ${vault}`;
        await service.create(home, { label, attributes, secret: Buffer.from(encodeKey(key)) }, prompt);
      }
      const kept = await findAtHome();
      if (!kept) throw keyringError("noKeyring", "The keyring did not keep the vault's key. Check that it can save.");
      for (const item of await service.search(attributes, prompt)) {
        if (item.path !== kept.path && holdsKey(item)) await service.delete(item.path, prompt);
      }
    },

    async removeAll() {
      const [service] = await open();
      for (const { path } of await service.search(attributes, prompt)) await service.delete(path, prompt);
    },
  };
}
