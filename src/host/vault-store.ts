import { randomUUID } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { keyringError, type LoginsError } from "../logins/errors.js";
import type { LoginRecord } from "../logins/types.js";
import type { Results } from "../protocol/host.js";
import { Access, refuseUnsupportedStore, type Writer } from "./access.js";
import { findKeyDespiteDamage, issueSecret, recallSecret, type Secrets } from "./browser-secret.js";
import { emptyRegistration, readRegistration, writeRegistration, type Registration } from "./config.js";
import { asHostError, isDamage } from "./errors.js";
import { MAX_ITEMS, tooManyItems } from "./items/mirror.js";
import { KeyringConnection } from "./keyring/connection.js";
import { usesNativeKeyring } from "./keyring/key-store.js";
import { withLock, type Lock } from "./lock.js";
import { dataFolder, vaultFolder } from "./paths.js";
import { readHeader, SEALED_FILE, SealedFile, type VaultLocation } from "./sealed/file.js";
import type { Changes, PullOptions, RemovedLogin } from "./sealed/log.js";

export interface StoreOptions {
  /** The data folder. */
  folder?: string;
  /** Whether the keyring may ask the user to unlock it. */
  prompt?: boolean;
  /** One to share with other stores. By default the store has its own. */
  connection?: KeyringConnection;
}

function explained<Result>(work: () => Promise<Result>): Promise<Result> {
  return work().catch((error) => Promise.reject(asHostError(error)));
}

/** What keeps the sealed file from being read, if starting again would help. Any other failure is thrown. */
async function findFault(access: Access, { force }: { force: boolean }): Promise<"damage" | "key" | undefined> {
  try {
    await access.read(({ log }) => log.verify());
    return undefined;
  } catch (error) {
    if (isDamage(error)) return "damage";
    const { reason } = error as LoginsError;
    const isOutOfReach = reason === "keyringLocked" || reason === "dismissed";
    if (reason === "keyMissing" || (force && isOutOfReach)) return "key";
    throw error;
  }
}

/** The host's copy of one vault, whichever store holds it. Every failure is a `LoginsError` with a `reason`. */
export class VaultStore {
  readonly #location: VaultLocation;
  readonly #dataFolder: string;
  readonly #prompt: boolean;
  readonly #connection: KeyringConnection;

  constructor(vault: string, { folder = dataFolder(), prompt = false, connection }: StoreOptions = {}) {
    this.#location = { vault, folder: vaultFolder(vault, folder) };
    this.#dataFolder = folder;
    this.#prompt = prompt;
    this.#connection = connection ?? new KeyringConnection();
  }

  get #file(): string {
    return join(this.#location.folder, SEALED_FILE);
  }

  /** Read afresh each time, since a command may move the vault while a host runs. */
  #registration(): Registration {
    return readRegistration(this.#location.vault, this.#dataFolder) ?? emptyRegistration(this.#location.vault);
  }

  #access(registration = this.#registration()): Access {
    return new Access(registration, { folder: this.#dataFolder, connection: this.#connection, prompt: this.#prompt });
  }

  /** Leaves the items alone, whichever the store. */
  #fileAccess(): Access {
    return this.#access({ ...this.#registration(), store: "sealed" });
  }

  #locked<Result>(work: (lock: Lock) => Promise<Result>): Promise<Result> {
    return withLock(this.#location.folder, work);
  }

  async #write<Result>(work: (writer: Writer) => Promise<Result>): Promise<Result> {
    // An unlock prompt comes here, so that no other process waits on it.
    if (this.#prompt) await this.#access().read(() => {});
    return this.#locked((lock) => this.#access().write(lock, work));
  }

  /** Reads the store after taking in other programs' changes. It takes the lock only if there is something to write. */
  #readSettled<Result extends object>(read: (log: Writer["log"]) => Result): Promise<Result> {
    return explained(async () => {
      const { result, isAtHome } = await this.#access().read(async ({ log, mirror, isAtHome }) => {
        const isSettled = !log.isPurgeDue && (!mirror || (await mirror.isInStep()));
        return { result: isSettled ? read(log) : undefined, isAtHome };
      });
      if (result) {
        // Any write notes where the vault is. If it cannot, as on a full disk, what was read is still good.
        if (!isAtHome) await this.#write(async () => {}).catch(() => {});
        return result;
      }
      return this.#write(async ({ log, mirror, save, compact }) => {
        await mirror?.settle(save);
        if (log.isPurgeDue) compact();
        return read(log);
      });
    });
  }

  pull(cursors: string[], options?: PullOptions): Promise<Results["pull"]> {
    return this.#readSettled((log) => log.pull(cursors, options));
  }

  /** Every login, in the order first stored. */
  async readAll(): Promise<{ head: string | null; logins: LoginRecord[] }> {
    const { head, logins } = await this.pull([]);
    return { head, logins };
  }

  /** Stores the changes whole and durably. False, with nothing stored, if the head is no longer `after`. */
  commit({ after, id = randomUUID(), ...changes }: Changes & { after: string | null; id?: string }): Promise<boolean> {
    const commit = { id, ...changes };
    return explained(() =>
      this.#write(async ({ log, mirror, save }) => {
        if (mirror) return mirror.push(save, after, commit);
        if (log.head !== after) return false;
        await save({ commit });
        return true;
      }),
    );
  }

  /** The logins whose items another program removed in the last 30 days, newest first, unless they have come back. */
  listRemoved(): Promise<RemovedLogin[]> {
    return this.#readSettled((log) => {
      const passwords = new Map(log.pull([]).logins.map(({ id, password }) => [id, password]));
      return log.lost().filter(({ login }) => passwords.get(login.id) !== login.password);
    });
  }

  /** A secret that only the vault's key and this salt give. Only with `create` may a key be made. */
  secrets(salt: string, { create }: { create: boolean }): Promise<Secrets> {
    return explained(async () => {
      if (!create) return recallSecret(this.#access(), salt);
      if (this.#prompt) await findKeyDespiteDamage(this.#access());
      return this.#locked(() => issueSecret(this.#access(), salt));
    });
  }

  /** Sets a damaged file aside, and starts a new one with what can be read. Gives the old one's path, or null if whole. */
  repair(): Promise<string | null> {
    return explained(() =>
      this.#locked(async (lock) => {
        try {
          return await this.#fileAccess().write(lock, async ({ log }) => log.repair(lock));
        } catch (error) {
          if (!isDamage(error)) throw error;
          // Nothing can be read of a file that does not open.
          return SealedFile.moveAside(this.#location);
        }
      }),
    );
  }

  /**
   * Renames a file that is damaged or whose key is gone, and gives its new path. Null if there is no file.
   * With `force`, a key in a collection that is locked or closed counts as gone.
   */
  setAside({ force = false } = {}): Promise<string | null> {
    return explained(async () => {
      if (!force && !existsSync(this.#file)) return null;
      return this.#locked(async () => {
        const access = this.#fileAccess();
        const fault = await findFault(access, { force });
        // The next key then goes where the registration says, and waits for no other collection.
        if (fault === "key") access.note({ home: null });
        if (!existsSync(this.#file)) return null;
        if (!fault) throw keyringError("hostFailed", "The sealed file can be read, so it was not set aside.");
        return SealedFile.moveAside(this.#location);
      });
    });
  }

  /** Moves the vault to another store or collection, and registers that. Cursors stay good. */
  moveTo(target: Partial<Pick<Registration, "store" | "collection">>): Promise<void> {
    return explained(() =>
      this.#locked(async (lock) => {
        const from = this.#registration();
        const to = { ...from, store: target.store ?? from.store, collection: target.collection ?? from.collection };
        refuseUnsupportedStore(to);
        const isChange = to.store !== from.store || to.collection !== from.collection;
        const hasKey = Boolean(from.home ?? readHeader(this.#location));
        if (!isChange || !hasKey) return writeRegistration(to, this.#dataFolder);

        await this.#leave(from, to, lock);
        // Leaving may have noted a home.
        const moved = { ...this.#registration(), store: to.store, collection: to.collection };
        if (moved.home) moved.home = { ...moved.home, itemsPath: undefined };
        writeRegistration(moved, this.#dataFolder);
        await this.#access().write(lock, async ({ mirror, save }) => mirror?.settle(save));
      }),
    );
  }

  /** Checks that the new store and collection can take the vault, and then clears the old ones. */
  async #leave(from: Registration, to: Registration, lock: Lock): Promise<void> {
    const source = this.#fileAccess();
    const count = await source.read(({ log }) => log.verify());
    if (to.store === "items" && count > MAX_ITEMS) throw tooManyItems(to.vault);
    const changesCollection = to.collection !== from.collection && !usesNativeKeyring();
    if (changesCollection) {
      const service = await this.#connection.service();
      await service.openCollection(to.collection, { prompt: this.#prompt });
    }
    if (from.store === "items") await this.#access(from).write(lock, ({ mirror, save }) => mirror!.dismantle(save));
    const stored = changesCollection ? await source.findKey() : undefined;
    if (stored) await this.#access({ ...to, home: undefined }).keys.move(stored.key);
  }

  /** Removes the vault's items, files, registration and keys. */
  destroy(): Promise<void> {
    return explained(async () => {
      await this.#locked(() => this.#access().keys.purge(() => rmSync(this.#file, { force: true })));
      rmSync(this.#location.folder, { recursive: true, force: true });
    });
  }

  /** Lets go of the bus, which would keep the process alive. */
  close(): void {
    this.#connection.close();
  }
}
