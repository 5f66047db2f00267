import { createHash } from "node:crypto";
import { Variant } from "@jellybrick/dbus-next";
import { keyringError } from "../../logins/errors.js";
import { errorName } from "./bus.js";
import { collectionName } from "./collection-name.js";
import { isGone, keyringLocked, noCollection } from "./errors.js";
import { NO_OBJECT, ROOT, SECRET, type Peer } from "./peer.js";
import type { Provider } from "./provider.js";
import type { Session, WireSecret } from "./session.js";

/** Where libsecret keeps a schema's name. */
export const SCHEMA = "xdg:schema";
/** A bus limits the replies that one client may wait for, by default to 128. */
const CALLS_AT_ONCE = 50;
const SEARCH_ATTEMPTS = 10;
const DIVISION_SLASH = "\u2215";

export type Attributes = Record<string, string>;

export interface Consent {
  /** Whether the keyring may ask the user to unlock it. */
  prompt: boolean;
}

export interface ItemContent {
  label: string;
  attributes: Attributes;
  secret: Buffer;
}

export interface Item extends ItemContent {
  path: string;
  /** In epoch milliseconds, though providers keep whole seconds. */
  created: number;
  modified: number;
}

type ItemProperties = Omit<Item, "secret"> & { isLocked: boolean };

function unlessGone(error: unknown): undefined {
  if (!isGone(error)) throw error;
}

/** A client of the freedesktop.org Secret Service. No call shows an unlock prompt unless its `prompt` is true. */
export class SecretService {
  readonly provider: Provider;
  readonly #peer: Peer;
  readonly #session: Session;
  /** Requests that want the same thing unlocked share one prompt. */
  readonly #unlocking = new Map<string, Promise<void>>();

  constructor(peer: Peer, session: Session, provider: Provider) {
    this.provider = provider;
    this.#peer = peer;
    this.#session = session;
  }

  get isEncrypted(): boolean {
    return this.#session.isEncrypted;
  }

  async readAlias(alias: string): Promise<string | undefined> {
    const [path] = await this.#peer.call<[string]>(ROOT, "Service.ReadAlias", "s", alias);
    return path === NO_OBJECT ? undefined : path;
  }

  listCollections(): Promise<string[]> {
    return this.#peer.get(ROOT, "Service", "Collections");
  }

  /** By alias; or by label, since gnome-keyring lets nobody add an alias; or by the name of its file. */
  async findCollection(name: string): Promise<string | undefined> {
    const aliased = await this.readAlias(name);
    const paths = await this.listCollections();
    // An alias can outlive its collection.
    if (aliased && paths.includes(aliased)) return aliased;
    if (name === "default" || name === "session") return undefined;
    for (const path of paths) {
      if ((await this.#peer.get(path, "Collection", "Label")) === name) return path;
    }
    return paths.find((path) => collectionName(path) === name);
  }

  /** Whether the collection of this name ends with the login. */
  async isFleeting(name: string): Promise<boolean> {
    if (name === "session") return true;
    const session = await this.readAlias("session");
    return session !== undefined && (await this.findCollection(name)) === session;
  }

  /** Finds a collection and makes sure that it is unlocked. */
  async openCollection(name: string, { prompt }: Consent): Promise<string> {
    const path = await this.findCollection(name);
    if (!path) throw noCollection(name);
    await this.open(path, { prompt });
    return path;
  }

  /** Makes sure that a collection is unlocked: a locked one may answer a search with nothing. */
  async open(collection: string, { prompt }: Consent): Promise<void> {
    if (!(await this.isLocked(collection))) return;
    await this.#unlock([collection], { prompt });
    if (await this.isLocked(collection)) throw keyringLocked(collection);
  }

  isLocked(collection: string): Promise<boolean> {
    return this.#peer.get(collection, "Collection", "Locked");
  }

  #unlock(paths: string[], { prompt }: Consent): Promise<void> {
    const key = `${prompt} ${paths.join()}`;
    if (!this.#unlocking.has(key)) {
      const unlocked = this.#askToUnlock(paths, { prompt }).finally(() => this.#unlocking.delete(key));
      this.#unlocking.set(key, unlocked);
    }
    return this.#unlocking.get(key)!;
  }

  /** If it may not ask the user, it leaves them locked. */
  async #askToUnlock(paths: string[], { prompt }: Consent): Promise<void> {
    const [, promptPath] = await this.#peer.call<[string[], string]>(ROOT, "Service.Unlock", "ao", paths);
    // A prompt shows nothing until it is asked to. One that is left goes when the connection does.
    if (prompt || (await this.provider.unlocksSilently(paths))) await this.#peer.complete(promptPath);
  }

  /** Whether a collection admits to an item with these attributes. It reads no secret. */
  async hasMatch(collection: string, attributes: Attributes): Promise<boolean> {
    const [paths] = await this.#peer.call<[string[]]>(collection, "Collection.SearchItems", "a{ss}", attributes);
    return paths.length > 0;
  }

  /** The items of one collection, or of all, that have these attributes. */
  async search(attributes: Attributes, { prompt, collection }: Consent & { collection?: string }): Promise<Item[]> {
    for (let attempt = 0; attempt < SEARCH_ATTEMPTS; attempt++) {
      const found = await (collection
        ? this.#peer.call<string[][]>(collection, "Collection.SearchItems", "a{ss}", attributes)
        : this.#peer.call<string[][]>(ROOT, "Service.SearchItems", "a{ss}", attributes));
      const paths = found.flat();
      const items = await this.read(paths, { prompt });
      if (collection && (await this.isLocked(collection))) throw keyringLocked(collection);
      // An item that vanished may have been replaced by one that the search came too early for.
      if (items.length === paths.length) return items;
    }
    throw keyringError("noKeyring", "The keyring's items kept vanishing as they were read. Try again.");
  }

  /** Leaves out only the items that no longer exist. */
  async read(paths: string[], { prompt }: Consent): Promise<Item[]> {
    let found = await this.#readProperties(paths);
    const locked = found.filter(({ isLocked }) => isLocked).map(({ path }) => path);
    if (locked.length) {
      await this.#unlock(locked, { prompt });
      // A locked item may show only hashes of its attributes.
      found = await this.#readProperties(paths);
      if (found.some(({ isLocked }) => isLocked)) throw keyringLocked();
    }
    if (!found.length) return [];

    const secrets = await this.#getSecrets(found.map(({ path }) => path));
    const items: Item[] = [];
    for (const { isLocked, ...item } of found) {
      // GetSecrets leaves out what it cannot read. Asked alone, an item says why.
      const secret = secrets[item.path] ?? (await this.#getSecret(item.path));
      if (secret) items.push({ ...item, secret: this.#session.unwrap(secret) });
    }
    return items;
  }

  /** A hash of the readable secrets that match. It takes two calls, however many items there are. */
  async digest(attributes: Attributes): Promise<string> {
    const [paths] = await this.#peer.call<[string[]]>(ROOT, "Service.SearchItems", "a{ss}", attributes);
    const secrets = await this.#getSecrets(paths);
    const hash = createHash("sha256");
    for (const path of Object.keys(secrets).sort()) hash.update(path).update(this.#session.unwrap(secrets[path]!));
    return hash.digest("hex");
  }

  async #getSecret(item: string): Promise<WireSecret | undefined> {
    const reply = await this.#peer
      .call<[WireSecret]>(item, "Item.GetSecret", "o", this.#session.path)
      .catch(unlessGone);
    return reply?.[0];
  }

  async #getSecrets(paths: string[]): Promise<Record<string, WireSecret>> {
    const reply = await this.#peer
      .call<[Record<string, WireSecret>]>(ROOT, "Service.GetSecrets", "aoo", paths, this.#session.path)
      // KWallet answers so if one of the items is gone.
      .catch((error) => (errorName(error)?.endsWith(".InvalidArgs") ? undefined : unlessGone(error)));
    return reply?.[0] ?? {};
  }

  async #readProperties(paths: string[]): Promise<ItemProperties[]> {
    const readOne = async (path: string): Promise<ItemProperties[]> => {
      const properties = await this.#peer.getAll(path, "Item").catch(unlessGone);
      if (!properties) return [];
      const { Label, Attributes, Locked, Created, Modified } = properties;
      return [
        {
          path,
          label: (Label?.value ?? "") as string,
          attributes: (Attributes?.value ?? {}) as Attributes,
          isLocked: Locked?.value === true,
          created: Number(Created?.value ?? 0) * 1000,
          modified: Number(Modified?.value ?? 0) * 1000,
        },
      ];
    };
    const all: ItemProperties[] = [];
    for (let start = 0; start < paths.length; start += CALLS_AT_ONCE) {
      const batch = paths.slice(start, start + CALLS_AT_ONCE);
      const found = await Promise.all(batch.map(readOne));
      all.push(...found.flat());
    }
    return all;
  }

  /** Always adds an item: a provider's own "replace" may overwrite any that has these attributes among others. */
  async create(collection: string, { label, attributes, secret }: ItemContent, { prompt }: Consent): Promise<void> {
    // A folder for each site would outlast the item, with the username in its name.
    const safeLabel = this.provider.storesByLabel ? label.replaceAll("/", DIVISION_SLASH) : label;
    const properties = {
      [`${SECRET}.Item.Label`]: new Variant("s", safeLabel),
      [`${SECRET}.Item.Attributes`]: new Variant("a{ss}", attributes),
    };
    const [, promptPath] = await this.#peer.call<[string, string]>(
      collection,
      "Collection.CreateItem",
      "a{sv}(oayays)b",
      properties,
      this.#session.wrap(secret),
      false,
    );
    await this.#completeWrite(promptPath, { prompt, target: collection, kind: "Collection" });
  }

  /** KeePassXC answers every write with a prompt. If what is written to is unlocked, that is no unlock prompt. */
  async #completeWrite(
    promptPath: string,
    { prompt, target, kind }: Consent & { target: string; kind: string },
  ): Promise<void> {
    if (promptPath === NO_OBJECT) return;
    if (!prompt && (await this.#peer.get(target, kind, "Locked"))) throw keyringLocked();
    await this.#peer.complete(promptPath);
  }

  async setSecret(item: string, secret: Buffer): Promise<void> {
    await this.#peer.call(item, "Item.SetSecret", "(oayays)", this.#session.wrap(secret));
  }

  async delete(item: string, { prompt }: Consent): Promise<void> {
    const reply = await this.#peer.call<[string]>(item, "Item.Delete").catch(unlessGone);
    if (!reply) return;
    const [promptPath] = reply;
    await this.#completeWrite(promptPath, { prompt, target: item, kind: "Item" });
  }

  async setAttributes(item: string, attributes: Attributes): Promise<void> {
    await this.#peer.set(item, "Item", "Attributes", new Variant("a{ss}", attributes));
  }

  async setLabel(item: string, label: string): Promise<void> {
    await this.#peer.set(item, "Item", "Label", new Variant("s", label));
  }
}
