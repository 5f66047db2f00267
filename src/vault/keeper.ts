import { invalid, LoginsError } from "../logins/errors.js";
import type { Protection, ProtectOptions, Status } from "../logins/types.js";
import { FORMAT, importKey, randomBytes, rowCipher, type Bytes } from "./cipher.js";
import { lockedError, lostVaultError } from "./errors.js";
import { HEADER_ROW, readHeader, type Header, type VaultNote } from "./header.js";
import { unwrapWithKeyring, wrapWithKeyring, type SecretSource } from "./keyring-wrap.js";
import { LoginTable } from "./login-table.js";
import { EMPTY_META, type Store } from "./meta.js";
import { Outbox } from "./outbox.js";
import { PageStore } from "./page-store.js";
import { unwrapWithPassword, wrapWithPassword } from "./password-wrap.js";
import type { Rows, Slot } from "./rows.js";
import type { Session } from "./session.js";

export interface Platform {
  rows: Rows;
  note: Slot<VaultNote>;
  session: Session;
  /** The protection of a new vault. */
  protection: Protection;
  /** `prompt` lets the keyring ask the user to unlock it. */
  keyring?: (prompt: boolean) => SecretSource;
}

/** An unlocked vault's data. */
export interface Tables {
  store: Store;
  logins: LoginTable;
  outbox: Outbox;
}

interface State {
  header?: Header;
  /** There was a vault, of this mode, and it cannot be found. */
  lost?: Protection;
  key?: CryptoKey;
  tables?: Tables;
}

/** Holds the data key, and decides when the vault is open. Its methods must run one at a time. */
export class Keeper {
  readonly #platform: Platform;
  readonly #onRead: () => void;
  /** Undefined until it is read from storage. */
  #state?: State;

  /** `onRead` is called when the stored state has been read, before anything changes it. */
  constructor(platform: Platform, onRead: () => void) {
    this.#onRead = onRead;
    this.#platform = platform;
  }

  get tables(): Tables | undefined {
    return this.#state?.tables;
  }

  get status(): Omit<Status, "copies" | "sync" | "roaming"> | undefined {
    if (!this.#state) return undefined;
    const { header, lost, key, tables } = this.#state;
    const protection = header?.mode ?? lost ?? this.#platform.protection;
    const isNew = !header && !lost;
    return {
      state:
        key || (isNew && protection === "device")
          ? "unlocked"
          : isNew && protection === "password"
            ? "uninitialized"
            : "locked",
      protection,
      hasPassword: !!header?.password,
      passkeys: 0,
      damaged: !!(lost ?? tables?.store.damaged),
    };
  }

  /** Drops everything held in memory, so that the next step starts from what is stored. */
  forget(): void {
    this.#state = undefined;
  }

  /** Reads the vault's state if it is not known, and applies the idle timeout. */
  async refresh(): Promise<State> {
    let state = this.#state;
    if (!state) {
      state = this.#state = await this.#readState();
      this.#onRead();
    }
    if (state.key && !state.header?.deviceKey && this.#platform.session.isIdle) await this.#lock(state);
    return state;
  }

  /** Opens the vault, if that takes no password. A first run makes it. */
  async open(prompt = false): Promise<Tables> {
    const state = await this.refresh();
    if (state.tables) return state.tables;
    if (state.lost) throw lostVaultError();
    if (!state.header) return this.#create(state, prompt);
    if (!state.key) {
      if (!state.header.keyring || state.header.held) throw lockedError();
      await this.#unlock(state, state.header, undefined, prompt);
    }
    const cipher = rowCipher(state.key!, state.header.id);
    return (state.tables = tablesOf(await new PageStore(this.#platform.rows, cipher, EMPTY_META).open()));
  }

  async unlock(password?: string): Promise<void> {
    const state = await this.refresh();
    if (state.header && !state.key) await this.#unlock(state, state.header, password, true);
    await this.open(true);
    await this.#platform.session.touch();
  }

  async lock(): Promise<void> {
    const state = await this.refresh();
    if (state.lost) throw lostVaultError();
    if (this.status?.protection === "device") {
      throw new LoginsError("unsupported", "A device vault cannot be locked. Call protect() with a password first.");
    }
    // A keyring vault is made first, or it would make and unlock itself at the next call.
    if (!state.header && this.#platform.protection === "keyring") await this.#create(state, false);
    await this.#lock(state);
  }

  /** Puts the vault under a new data key, in one transaction, so that the old key opens nothing written later. */
  async protect(options: ProtectOptions): Promise<void> {
    const state = await this.refresh();
    const store = state.header || state.lost ? (await this.open()).store : undefined;
    await this.#encrypt(state, options, true, store);
  }

  async reset(): Promise<void> {
    const { note, session, rows } = this.#platform;
    this.forget();
    // In this order, a crash leaves either the old vault or a first run.
    await note.set(undefined);
    await rows.destroy();
    await session.clear();
    this.#state = {};
  }

  async #readState(): Promise<State> {
    const { rows, note, session, protection } = this.#platform;
    const [[row], noted] = await Promise.all([rows.read([HEADER_ROW]), note.get(), session.load()]);
    const header = readHeader(row);
    if (!header) return noted || (await rows.keys()).length ? { lost: noted?.mode ?? protection } : {};
    // The extension may have cleared storage.local, or a crash may have come between the two writes.
    if (noted?.id !== header.id || noted.mode !== header.mode) await this.#writeNote(header);
    const kept = header.held ? undefined : session.key(header.keyId);
    return { header, key: header.deviceKey ?? (kept && (await importKey(kept))) };
  }

  /** The vault is whole without its note, so a full storage.local must not keep it shut. */
  #writeNote({ id, mode }: Header): Promise<void> {
    return this.#platform.note.set({ id, mode }).catch(console.warn);
  }

  #keyring(prompt: boolean): SecretSource {
    if (this.#platform.keyring) return this.#platform.keyring(prompt);
    throw new LoginsError("unsupported", "The keyring mode needs the keyring option of installLogins.");
  }

  #create(state: State, prompt: boolean): Promise<Tables> {
    const mode = this.#platform.protection;
    if (mode !== "password") return this.#encrypt(state, { mode }, prompt);
    throw new LoginsError("locked", 'The vault has no password yet. Call protect({ mode: "password", password }).');
  }

  async #encrypt(state: State, { mode, password }: ProtectOptions, prompt: boolean, old?: Store): Promise<Tables> {
    const { rows, session } = this.#platform;
    const dataKey = randomBytes(32);
    const key = await importKey(dataKey);
    const id = state.header?.id ?? crypto.randomUUID();
    const header: Header = { format: FORMAT, id, mode, keyId: crypto.randomUUID() };
    if (mode === "device") header.deviceKey = key;
    if (mode === "keyring") header.keyring = await wrapWithKeyring(dataKey, id, this.#keyring(prompt));
    if (password !== undefined) header.password = await wrapWithPassword(dataKey, id, password);

    // Whichever way a restart cuts the write, the key that the vault then has is in the session.
    if (mode !== "device") await session.keep(header.keyId, dataKey, true);
    const cipher = rowCipher(key, id);
    const store = old ?? new PageStore(rows, cipher, EMPTY_META);
    await store.rewrite(cipher, new Map([[HEADER_ROW, header]])).catch((error) => {
      if (!store.damaged) this.forget();
      throw error;
    });
    const tables = tablesOf(store);
    Object.assign(state, { header, key, tables });
    await (mode === "device" ? session.clear() : session.keep(header.keyId, dataKey));
    await this.#writeNote(header);
    return tables;
  }

  async #unlock(state: State, header: Header, password: string | undefined, prompt: boolean): Promise<void> {
    let dataKey: Bytes;
    if (password !== undefined && header.password) {
      dataKey = await unwrapWithPassword(header.password, header.id, password);
    } else if (header.keyring) {
      dataKey = await unwrapWithKeyring(header.keyring, header.id, this.#keyring(prompt));
    } else throw invalid("password", "This vault needs its password: unlock({ password }).");
    await this.#setHeld(state, false);
    await this.#platform.session.keep(header.keyId, dataKey);
    state.key = await importKey(dataKey);
  }

  async #lock(state: State): Promise<void> {
    state.key = state.tables = undefined;
    await Promise.all([this.#setHeld(state, true), this.#platform.session.clear()]);
  }

  async #setHeld(state: State, held: boolean): Promise<void> {
    if (!state.header?.keyring || !!state.header.held === held) return;
    state.header = { ...state.header, held };
    await this.#platform.rows.write(new Map([[HEADER_ROW, state.header]]));
  }
}

function tablesOf(store: Store): Tables {
  return { store, logins: new LoginTable(store), outbox: new Outbox(store) };
}
