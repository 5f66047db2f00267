import { randomUUID } from "node:crypto";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { keyringError, type LoginsError } from "../logins/errors.js";
import type { LoginRecord } from "../logins/types.js";
import type { Results } from "../protocol/host.js";
import { Access, refuseUnsupportedStore, type Writer } from "./access.js";
import { emptyRegistration, readRegistration, writeRegistration, type Registration } from "./config.js";
import { asHostError, isDamage } from "./errors.js";
import { syncFolder } from "./files.js";
import { MAX_ITEMS, tooManyItems } from "./items/mirror.js";
import { KeyringConnection } from "./keyring/connection.js";
import { withLock, type Lock } from "./lock.js";
import { dataFolder, vaultFolder } from "./paths.js";
import { derive } from "./sealed/cipher.js";
import { readHeader, SEALED_FILE, type Site } from "./sealed/file.js";
import type { Changes, RemovedLogin } from "./sealed/log.js";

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

/** The host's copy of one vault, whichever store holds it. Every failure is a `LoginsError` with a `reason`. */
export class VaultStore {
  readonly #site: Site;
  readonly #dataFolder: string;
  readonly #prompt: boolean;
  readonly #connection: KeyringConnection;

  constructor(vault: string, { folder = dataFolder(), prompt = false, connection }: StoreOptions = {}) {
    this.#site = { vault, folder: vaultFolder(vault, folder) };
    this.#dataFolder = folder;
    this.#prompt = prompt;
    this.#connection = connection ?? new KeyringConnection();
  }

  get #file(): string {
    return join(this.#site.folder, SEALED_FILE);
  }

  /** Read afresh each time, since a command may move the vault while a host runs. */
  #registration(): Registration {
    return readRegistration(this.#site.vault, this.#dataFolder) ?? emptyRegistration(this.#site.vault);
  }

  #access(registration = this.#registration()): Access {
    return new Access(this.#site, registration, this.#connection, this.#prompt);
  }

  #locked<Result>(work: (lock: Lock) => Promise<Result>): Promise<Result> {
    return withLock(this.#site.folder, work);
  }

  async #write<Result>(work: (writer: Writer) => Promise<Result>): Promise<Result> {
    // An unlock prompt comes here, so that no other process waits on it.
    if (this.#prompt) await this.#access().read(() => {});
    return this.#locked((lock) => this.#access().write(lock, work));
  }

  /** Reads the store after taking in other programs' changes. It takes the lock only if there is something to write. */
  #readSettled<Result extends object>(read: (log: Writer["log"]) => Result): Promise<Result> {
    return explained(async () => {
      const result = await this.#access().read(async ({ log, mirror }) =>
        !log.isPurgeDue && (!mirror || (await mirror.isInStep())) ? read(log) : undefined,
      );
      return (
        result ??
        this.#write(async ({ log, mirror, save, compact }) => {
          await mirror?.settle(save);
          if (log.isPurgeDue) compact();
          return read(log);
        })
      );
    });
  }

  pull(cursors: string[]): Promise<Results["pull"]> {
    return this.#readSettled((log) => log.pull(cursors));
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

  /** A secret that only the vault's key and this salt give. */
  secret(salt: string, create: boolean): Promise<Buffer> {
    return explained(async () => {
      const access = this.#access();
      // A damaged header cannot say which key is right, but must not lock a browser out of its own vault.
      const find = (): Promise<Buffer | undefined> =>
        access.findKey().catch(async (error) => {
          const key = isDamage(error) && (await access.keys.find(() => true));
          return key || Promise.reject(error);
        });
      let key = await find();
      if (!key && create) key = await this.#locked(async () => (await find()) ?? access.makeKey());
      if (key) return derive(key, "browser secret", Buffer.from(salt));
      throw keyringError("keyMissing", `The keyring has no key for vault ${this.#site.vault}. Restore the keyring.`);
    });
  }

  /** Renames a file that is damaged or whose key is gone, and gives its new path. Null if there is no file. */
  setAside(): Promise<string | null> {
    return explained(async () => {
      if (!existsSync(this.#file)) return null;
      return this.#locked(async () => {
        const isLost = await this.#access({ ...this.#registration(), store: "sealed" })
          .read(({ log }) => log.verify())
          .then(
            () => false,
            (error: LoginsError) => isDamage(error) || error.reason === "keyMissing" || Promise.reject(error),
          );
        if (!isLost) throw keyringError("hostFailed", "The sealed file can be read, so it was not set aside.");
        const path = `${this.#file}.set-aside-${new Date().toISOString().replace(/[-:.]/g, "")}`;
        renameSync(this.#file, path);
        syncFolder(this.#site.folder);
        return path;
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
        const hasData = (to.store !== from.store || to.collection !== from.collection) && !!readHeader(this.#site);
        if (hasData) await this.#leave(from, to, lock);
        writeRegistration(to, this.#dataFolder);
        if (hasData) await this.#access(to).write(lock, async ({ mirror, save }) => mirror?.settle(save));
      }),
    );
  }

  /** Checks that the vault can go where it is bound, and then clears its old place. */
  async #leave(from: Registration, to: Registration, lock: Lock): Promise<void> {
    const destination = this.#access(to);
    const count = await destination.read(({ log }) => log.verify());
    if (to.store === "items" && count > MAX_ITEMS) throw tooManyItems(to.vault);
    if (await this.#hasItems(from)) await this.#access(from).write(lock, ({ mirror, save }) => mirror!.dismantle(save));
    if (to.collection !== from.collection) await destination.keys.keep((await destination.findKey())!);
  }

  /** A collection that was deleted took its items along. */
  async #hasItems({ store, collection }: Registration): Promise<boolean> {
    return store === "items" && !!(await (await this.#connection.service()).findCollection(collection));
  }

  /** Removes the vault's items, files, registration and key. */
  destroy(): Promise<void> {
    return explained(async () => {
      await this.#locked(async () => {
        const registration = this.#registration();
        const access = this.#access(registration);
        // Nothing goes unless the keyring is there to finish the job.
        await access.keys.find(() => true);
        if (await this.#hasItems(registration)) await (await access.openItems())!.clear();
        rmSync(this.#file, { force: true });
        await access.keys.removeAll();
      });
      rmSync(this.#site.folder, { recursive: true, force: true });
    });
  }

  /** Lets go of the bus, which would keep the process alive. */
  close(): void {
    this.#connection.close();
  }
}
