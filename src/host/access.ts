import { randomBytes } from "node:crypto";
import { keyringError } from "../logins/errors.js";
import type { Registration } from "./config.js";
import { keyIsGone } from "./errors.js";
import { ItemCollection } from "./items/collection.js";
import { Mirror, type Save } from "./items/mirror.js";
import type { KeyringConnection } from "./keyring/connection.js";
import { KEY_BYTES, usesNativeKeyring, type KeyStore } from "./keyring/key-store.js";
import { nativeKeys } from "./keyring/native-keys.js";
import { serviceKeys } from "./keyring/service-keys.js";
import type { Lock } from "./lock.js";
import { readHeader, type Site } from "./sealed/file.js";
import { CommitLog } from "./sealed/log.js";

export interface Reader {
  log: CommitLog;
  /** Only for the items store. */
  mirror?: Mirror;
}

export interface Writer extends Reader {
  /** Makes the key and the file if this is the first write. */
  save: Save;
  compact(): void;
}

export function refuseUnsupportedStore({ store, vault }: Registration): void {
  if (store !== "items" || !usesNativeKeyring()) return;
  throw keyringError(
    "noKeyring",
    `The items store needs the Secret Service, on Linux. Run: npx webext-logins install --vault ${vault} --store sealed`,
  );
}

/** Joins a vault's key, file and items for one operation. Nothing is cached, so a locked keyring locks the store. */
export class Access {
  readonly keys: KeyStore;
  readonly #site: Site;
  readonly #registration: Registration;
  readonly #connection: KeyringConnection;
  readonly #prompt: boolean;

  constructor(site: Site, registration: Registration, connection: KeyringConnection, prompt: boolean) {
    this.#site = site;
    this.#registration = registration;
    this.#connection = connection;
    this.#prompt = prompt;
    this.keys = usesNativeKeyring()
      ? nativeKeys(site.vault)
      : serviceKeys(connection, site.vault, registration.collection, prompt);
  }

  /** Undefined only if there is neither a key nor a file. */
  async findKey(): Promise<Buffer | undefined> {
    // The header first: a key is made before its file, so a file that is seen has had its key.
    const header = readHeader(this.#site);
    const key = await this.keys.find((candidate) => header?.fits(candidate) ?? true);
    if (header && !key) throw keyIsGone(this.#site.vault);
    return key;
  }

  /** For a caller that holds the vault's lock, and has found no key while holding it. */
  async makeKey(): Promise<Buffer> {
    const key = randomBytes(KEY_BYTES);
    await this.keys.keep(key);
    return key;
  }

  /** Undefined for the sealed store. */
  async openItems(): Promise<ItemCollection | undefined> {
    const { store, collection, vault } = this.#registration;
    if (store !== "items") return undefined;
    refuseUnsupportedStore(this.#registration);
    const service = await this.#connection.service();
    return new ItemCollection(service, await service.openCollection(collection, this.#prompt), vault, this.#prompt);
  }

  async #open<Result>(mode: "r" | "r+", work: (reader: Reader, key?: Buffer) => Promise<Result>): Promise<Result> {
    const key = await this.findKey();
    const items = await this.openItems();
    const log = new CommitLog(this.#site, key, mode);
    try {
      return await work({ log, mirror: items && new Mirror(log, items) }, key);
    } finally {
      log.close();
    }
  }

  read<Result>(work: (reader: Reader) => Result | Promise<Result>): Promise<Result> {
    return this.#open("r", async (reader) => work(reader));
  }

  write<Result>(lock: Lock, work: (writer: Writer) => Promise<Result>): Promise<Result> {
    return this.#open("r+", (reader, key) =>
      work({
        ...reader,
        save: async (write) => reader.log.write((key ??= await this.makeKey()), lock, write),
        compact: () => reader.log.compact(key!, lock),
      }),
    );
  }
}
