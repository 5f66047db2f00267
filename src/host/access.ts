import { randomBytes } from "node:crypto";
import { advisedError } from "../protocol/advice.js";
import { currentHome, readRegistration, writeRegistration, type Home, type Registration } from "./config.js";
import { keyIsGone } from "./errors.js";
import { ItemCollection } from "./items/collection.js";
import { openItemsCollection } from "./items/locate.js";
import type { Marker } from "./items/marker.js";
import { Mirror, type Save } from "./items/mirror.js";
import type { KeyringConnection } from "./keyring/connection.js";
import { KEY_BYTES, usesNativeKeyring, type KeyStore, type StoredKey } from "./keyring/key-store.js";
import { nativeKeys } from "./keyring/native-keys.js";
import { ServiceKeys } from "./keyring/service-keys.js";
import type { Lock } from "./lock.js";
import { vaultFolder } from "./paths.js";
import { derive } from "./sealed/cipher.js";
import { readHeader, type VaultLocation } from "./sealed/file.js";
import { CommitLog } from "./sealed/log.js";

export interface AccessOptions {
  /** The data folder. */
  folder: string;
  connection: KeyringConnection;
  /** Whether the keyring may ask the user to unlock it. */
  prompt: boolean;
}

export interface Reader {
  log: CommitLog;
  /** Only for the items store. */
  mirror?: Mirror;
  /** False if the key or the items are not where the registration says. The next writer notes where they are. */
  isAtHome: boolean;
}

export interface Writer extends Reader {
  /** Makes the key and the file if this is the first write. */
  save: Save;
  compact(): void;
}

export function refuseUnsupportedStore({ store, vault }: Registration): void {
  if (store !== "items" || !usesNativeKeyring()) return;
  const args = `install --vault ${vault} --store sealed`;
  throw advisedError("noKeyring", "The items store needs the Secret Service, on Linux. Run", args);
}

/** Names a key, and reveals nothing of it. */
export function keyId(key: Buffer): string {
  return derive(key, "key check", Buffer.from("key id")).toString("base64url", 0, 12);
}

interface Opened extends Reader {
  stored?: StoredKey;
  itemsPath?: string;
}

/** Joins a vault's key, file and items for one operation. Nothing outlasts it, so a locked keyring locks the store. */
export class Access {
  readonly keys: KeyStore;
  registration: Registration;
  readonly #location: VaultLocation;
  readonly #options: AccessOptions;

  constructor(registration: Registration, options: AccessOptions) {
    const { vault } = registration;
    this.registration = registration;
    this.#location = { vault, folder: vaultFolder(vault, options.folder) };
    this.#options = options;
    this.keys = usesNativeKeyring() ? nativeKeys(vault) : new ServiceKeys(options.connection, registration, options);
  }

  /** Undefined only if there is neither a key nor a file. */
  async findKey(): Promise<StoredKey | undefined> {
    // The header first: a key is made before its file, so a file that is seen has had its key.
    const header = readHeader(this.#location);
    if (!header) return this.findKeyWithoutFile();
    const stored = await this.keys.find({ fits: (key) => header.fits(key) });
    if (!stored) throw keyIsGone(this.#location.vault);
    return stored;
  }

  /** The key that was used last, or failing that any. */
  async findKeyWithoutFile(): Promise<StoredKey | undefined> {
    const { home } = this.registration;
    const last = home && (await this.keys.find({ fits: (key) => keyId(key) === home.keyId }));
    return last ?? this.keys.find({ isFirstUse: home === null });
  }

  /** For a caller that holds the vault's lock, and has found no key while holding it. `adopt` comes before any use. */
  makeKey(): Promise<StoredKey> {
    return this.keys.add(randomBytes(KEY_BYTES));
  }

  /**
   * Makes sure that a key is kept, and then notes it as the vault's. A key that was only found needs this too, since
   * its maker may have died too soon. For a caller that holds the vault's lock.
   */
  async adopt(stored: StoredKey): Promise<void> {
    if (this.registration.home?.keyId === keyId(stored.key)) return;
    await this.keys.secure(stored);
    this.note({ home: this.#describeHome(stored) });
  }

  /** Changes the registration, if the vault has one. For a caller that holds the vault's lock. */
  note(change: Pick<Registration, "home" | "salts">): void {
    this.registration = { ...this.registration, ...change };
    const saved = readRegistration(this.#location.vault, this.#options.folder);
    if (saved) writeRegistration({ ...saved, ...change }, this.#options.folder);
  }

  #describeHome({ key, path, provider }: StoredKey, itemsPath?: string): Home {
    const { home, collection } = this.registration;
    const isInferred = home === undefined || home?.isInferred;
    return { keyId: keyId(key), collection, provider, keyPath: path, itemsPath, isInferred };
  }

  #isAtHome(stored: StoredKey, itemsPath?: string): boolean {
    const home = currentHome(this.registration);
    if (home?.keyId !== keyId(stored.key)) return false;
    const isKeyInPlace = home.provider === stored.provider && home.keyPath === stored.path;
    return isKeyInPlace && (itemsPath === undefined || home.itemsPath === itemsPath);
  }

  async #noteHome(stored: StoredKey, itemsPath?: string): Promise<void> {
    await this.adopt(stored);
    if (!this.#isAtHome(stored, itemsPath)) this.note({ home: this.#describeHome(stored, itemsPath) });
  }

  /** Undefined for the sealed store. */
  async #openItems(log: CommitLog, keyPath?: string): Promise<ItemCollection | undefined> {
    const { registration } = this;
    if (registration.store !== "items") return undefined;
    refuseUnsupportedStore(registration);
    const { connection, prompt } = this.#options;
    const service = await connection.service();
    const path = await openItemsCollection(service, { registration, keyPath, marker: log.mirror<Marker>(), prompt });
    return new ItemCollection(service, { path, vault: registration.vault, prompt });
  }

  async #open<Result>(mode: "r" | "r+", work: (opened: Opened) => Result | Promise<Result>): Promise<Result> {
    const stored = await this.findKey();
    const log = new CommitLog(this.#location, stored?.key, mode);
    try {
      const items = await this.#openItems(log, stored?.path);
      const mirror = items && new Mirror(log, items);
      const isAtHome = !stored || this.#isAtHome(stored, items?.path);
      return await work({ log, mirror, isAtHome, stored, itemsPath: items?.path });
    } finally {
      log.close();
    }
  }

  read<Result>(work: (reader: Reader) => Result | Promise<Result>): Promise<Result> {
    return this.#open("r", work);
  }

  write<Result>(lock: Lock, work: (writer: Writer) => Promise<Result>): Promise<Result> {
    return this.#open("r+", async ({ stored, itemsPath, ...reader }) => {
      if (stored) await this.#noteHome(stored, itemsPath);
      let key = stored?.key;
      const save: Save = async (write) => {
        if (!key) {
          const made = await this.makeKey();
          await this.#noteHome(made, itemsPath);
          key = made.key;
        }
        reader.log.write(key, lock, write);
      };
      return work({ ...reader, save, compact: () => reader.log.compact(key!, lock) });
    });
  }
}
