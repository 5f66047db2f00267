import { keyringError } from "../../logins/errors.js";
import { currentHome, type Registration } from "../config.js";
import { LOGIN_SCHEMA, MARKER_SCHEMA } from "../items/format.js";
import { Collections, type Found } from "./collections.js";
import type { KeyringConnection } from "./connection.js";
import { decodeKey, encodeKey, type FindOptions, type KeyStore, type StoredKey } from "./key-store.js";
import { SCHEMA, type Attributes, type Consent, type Item, type SecretService } from "./secret-service.js";

export const KEY_SCHEMA = "org.webextlogins.Key";

const keyOf = ({ secret }: Item): Buffer | undefined => decodeKey(secret.toString());

/** A vault's keys as Secret Service items, for one operation. */
export class ServiceKeys implements KeyStore {
  readonly #connection: KeyringConnection;
  readonly #registration: Registration;
  readonly #consent: Consent;
  /** Looked up once, because an alias can move at any moment. */
  #destination?: string;

  constructor(connection: KeyringConnection, registration: Registration, { prompt }: Consent) {
    this.#connection = connection;
    this.#registration = registration;
    this.#consent = { prompt };
  }

  #attributes(schema = KEY_SCHEMA): Attributes {
    return { [SCHEMA]: schema, vault: this.#registration.vault };
  }

  async #collections(): Promise<Collections> {
    return new Collections(await this.#connection.service(), this.#consent);
  }

  /** The collection for a new key: the one that had the last, or else the one that the registration names. */
  async #openDestination(collections: Collections): Promise<string> {
    const noted = currentHome(this.#registration)?.keyPath;
    if (await collections.openIfListed(noted)) return noted!;
    this.#destination ??= await this.#openNamed(collections.service);
    return this.#destination;
  }

  /** A key never goes in a collection that ends with the login. */
  async #openNamed(service: SecretService): Promise<string> {
    const name = this.#registration.collection;
    const isFleeting = await service.isFleeting(name);
    const path = await service.openCollection(isFleeting ? "default" : name, this.#consent);
    if (path !== (await service.readAlias("session"))) return path;
    throw keyringError(
      "noKeyring",
      "The keyring's default collection ends when you log out, so it cannot hold a key. Make a lasting one the default.",
    );
  }

  async find({ fits = () => true, isFirstUse = false }: FindOptions = {}): Promise<StoredKey | undefined> {
    const collections = await this.#collections();
    const { service } = collections;
    const { vault, collection: name } = this.#registration;
    const home = currentHome(this.#registration);
    // While the vault's own collection is locked, a copy of the key in another is not used.
    const isAtHome = await collections.openIfListed(home?.keyPath);
    const found = await collections.find({
      attributes: this.#attributes(),
      accepts(item) {
        const key = keyOf(item);
        return key !== undefined && fits(key);
      },
      first: isAtHome ? home!.keyPath : await service.findCollection(name),
      isThorough: !isFirstUse,
    });
    if (found) return describe(found, service);

    if (home) await collections.refuseIfAway(vault, home, home.keyPath);
    // A keyring that could not take a key must give an error, and not look like an empty store.
    await this.#openDestination(collections);
    return undefined;
  }

  async listAvailable(): Promise<Buffer[]> {
    const collections = await this.#collections();
    const found = await collections.listUnlocked(this.#attributes());
    return found.flatMap(({ item }) => keyOf(item) ?? []);
  }

  async add(key: Buffer): Promise<StoredKey> {
    const collections = await this.#collections();
    const { service } = collections;
    const collection = await this.#openDestination(collections);
    const attributes = this.#attributes();
    const readBack = async (): Promise<Item | undefined> => {
      const items = await service.search(attributes, { ...this.#consent, collection });
      return items.find((item) => keyOf(item)?.equals(key));
    };
    const existing = await readBack();
    if (existing) return describe({ item: existing, collection }, service);

    const writtenAt = Date.now();
    const label = `webext-logins: key of vault ${this.#registration.vault}`;
    await service.create(collection, { label, attributes, secret: Buffer.from(encodeKey(key)) }, this.#consent);
    const item = await readBack();
    if (!item) throw keyringError("noKeyring", "The keyring did not keep the vault's key. Check that it can save.");
    return { ...describe({ item, collection }, service), writtenAt };
  }

  async secure({ path, writtenAt = 0 }: StoredKey): Promise<void> {
    const { provider } = await this.#connection.service();
    // A time in the future is from another clock, so the key has come out of a file.
    const isFromFile = writtenAt > Date.now();
    await provider.waitUntilSaved(path!, isFromFile ? 0 : writtenAt);
  }

  async move(key: Buffer): Promise<void> {
    const stored = await this.add(key);
    await this.secure(stored);
    const collections = await this.#collections();
    const all = await collections.listUnlocked(this.#attributes());
    const copies = all.filter(({ item, collection }) => collection !== stored.path && keyOf(item)?.equals(key));
    await collections.delete(copies);
  }

  async purge(beforeKeys: () => void): Promise<void> {
    const { vault, home } = this.#registration;
    const collections = await this.#collections();
    // Nothing goes unless the keyring is there to finish the job.
    await this.find({ isFirstUse: home === null });
    await collections.openIfListed(home?.itemsPath);
    await collections.openAll({ vault }, { isThorough: home === undefined || home?.isInferred === true });

    // The marker goes first, so that what is left of a purge that was cut off is not read as removals.
    for (const schema of [MARKER_SCHEMA, LOGIN_SCHEMA]) {
      await collections.delete(await collections.listUnlocked(this.#attributes(schema)));
    }
    beforeKeys();
    await collections.delete(await collections.listUnlocked(this.#attributes()));
  }
}

function describe({ item, collection }: Found, { provider }: SecretService): StoredKey {
  return { key: keyOf(item)!, path: collection, provider: provider.name, writtenAt: item.modified };
}
