import { LoginsError } from "../logins/errors.js";
import type { Protection, ProtectOptions, Status, UnlockOptions } from "../logins/types.js";
import { randomBytes, rowCipher, type RowCipher } from "./cipher.js";
import { interruptedError, lockedError, lostVaultError } from "./errors.js";
import { HEADER_FORMAT, HEADER_ROW, readHeader, type Header, type VaultNote } from "./header.js";
import { LoginTable } from "./login-table.js";
import { EMPTY_META, type Store } from "./meta.js";
import { Outbox } from "./outbox.js";
import { PageStore } from "./page-store.js";
import type { Rows, Slot } from "./rows.js";
import type { Session } from "./session.js";
import { wayFor, WAYS } from "./ways/index.js";
import { passkeysOf } from "./ways/passkey.js";
import { noPasswordError } from "./ways/password.js";
import { dataKeyOf, type Amendment, type DataKey, type Means, type WayContext } from "./ways/way.js";

export interface Platform extends Means {
  rows: Rows;
  note: Slot<VaultNote>;
  session: Session;
  /** The protection of a new vault. */
  protection: Protection;
  /** True if nothing can wake the background for the idle lock. */
  lacksAlarms?: boolean;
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
  key?: DataKey;
  tables?: Tables;
}

type Prompting = Pick<WayContext, "prompt">;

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
    const { header, lost, tables } = this.#state;
    return {
      state: this.#lockState(this.#state),
      protection: this.#modeOf(this.#state),
      hasPassword: !!header?.password,
      passkeys: passkeysOf(header).length,
      damaged: !!(lost ?? tables?.store.damaged),
    };
  }

  /** Drops what was read from storage, so that the next step reads it again. */
  forget(): void {
    this.#state = undefined;
  }

  /** Reads the vault's state if it is not known, and applies the idle timeout. */
  async refresh(): Promise<State> {
    let state = this.#state;
    if (!state) {
      state = await this.#readState();
      this.#state = state;
      this.#onRead();
    }
    const { session } = this.#platform;
    if (state.key && WAYS[this.#modeOf(state)].canLock && session.isIdle) await this.#lock(state);
    return state;
  }

  /** Opens the vault, if that takes nothing from the user. A first run makes it. */
  async open(prompt = false): Promise<Tables> {
    const state = await this.refresh();
    const { header, key, lost, tables } = state;
    if (tables) return tables;
    if (lost) throw lostVaultError();
    if (!header) return this.#create(state, { prompt });
    if (key) return this.#openTables(state);
    if (!WAYS[header.mode].opensByItself || header.held || this.#platform.session.isHeld) throw lockedError();
    await this.#unlock(state, header, {}, { prompt });
    return this.open(prompt);
  }

  /** A password or passkey that is given is checked, even if the vault is open. */
  async unlock(given: UnlockOptions = {}): Promise<void> {
    const state = await this.refresh();
    const isChecked = given.password !== undefined || given.passkey !== undefined;
    if (state.lost) throw lostVaultError();
    if (isChecked && !state.header) throw noPasswordError();
    if (state.header && (isChecked || !state.key)) await this.#unlock(state, state.header, given, { prompt: true });
    await this.open(true);
    await this.#platform.session.touch();
  }

  async lock(): Promise<void> {
    const state = await this.refresh();
    if (state.lost) throw lostVaultError();
    const way = WAYS[this.#modeOf(state)];
    if (!way.canLock) {
      throw new LoginsError("unsupported", "A device vault cannot be locked. Call protect() with a password first.");
    }
    // It is made first, or it would make and unlock itself at the next call.
    if (!state.header && way.opensByItself) await this.#create(state, { prompt: false });
    await this.#lock(state);
  }

  /** Puts the vault under a new data key, in one write, so that the old key opens nothing written later. */
  async protect(options: ProtectOptions): Promise<void> {
    const state = await this.refresh();
    const store = state.header || state.lost ? (await this.open()).store : undefined;
    await this.#encrypt(state, options, { prompt: true, store });
  }

  /** Changes the header of the open vault. */
  async amend(change: (header: Header, key: DataKey) => Promise<Amendment> | Amendment | undefined): Promise<void> {
    await this.open();
    const state = this.#state;
    if (!state?.header || !state.key) throw interruptedError();
    const amendment = await change(state.header, state.key);
    if (amendment) await this.#amend(state, amendment);
    await this.#platform.session.touch();
  }

  async reset(): Promise<void> {
    const { note, session, rows } = this.#platform;
    this.forget();
    // In this order, a crash leaves either the old vault or a first run.
    await note.set(undefined);
    await rows.destroy();
    await session.clear();
    session.setLimit(undefined);
    this.#state = {};
  }

  #modeOf({ header, lost }: State): Protection {
    return header?.mode ?? lost ?? this.#platform.protection;
  }

  #lockState(state: State): Status["state"] {
    if (state.header || state.lost) return state.key ? "unlocked" : "locked";
    const way = WAYS[this.#platform.protection];
    if (!way.opensByItself) return "uninitialized";
    return way.canLock ? "locked" : "unlocked";
  }

  async #readState(): Promise<State> {
    const { rows, note, session, protection } = this.#platform;
    const [[row]] = await Promise.all([rows.read([HEADER_ROW]), session.load()]);
    const header = readHeader(row);
    if (!header) {
      const noted = await note.get();
      const hadVault = noted || (await rows.keys()).length > 0;
      return hadVault ? { lost: noted?.mode ?? protection } : {};
    }
    // The note may have been cleared, or a crash may have come before it was written.
    void this.#writeNote(header);
    session.setLimit(header.autoLockMinutes);

    const way = WAYS[header.mode];
    if (!way.canLock) {
      return {
        header,
        key: await way.unwrap(header, {}, { means: this.#platform, vaultId: header.id, prompt: false }),
      };
    }
    const state: State = { header };
    if (session.isHeld) await this.#hold(state);
    const kept = header.held ? undefined : await session.key(header.keyId);
    if (kept) state.key = await dataKeyOf(kept);
    return state;
  }

  /** The vault is whole without its note, so a failure here must not keep it shut. */
  #writeNote({ id, mode }: Header): Promise<void> {
    return this.#platform.note.set({ id, mode }).catch(console.warn);
  }

  #create(state: State, { prompt }: Prompting): Promise<Tables> {
    const mode = this.#platform.protection;
    if (WAYS[mode].opensByItself) return this.#encrypt(state, { mode }, { prompt });
    throw new LoginsError("locked", 'The vault has no password yet. Call protect({ mode: "password", password }).');
  }

  async #openTables(state: State): Promise<Tables> {
    const store = new PageStore(this.#platform.rows, cipherOf(state), EMPTY_META);
    state.tables = tablesOf(await store.open());
    return state.tables;
  }

  async #encrypt(state: State, options: ProtectOptions, given: Prompting & { store?: Store }): Promise<Tables> {
    const { rows, session } = this.#platform;
    const old = state.header;
    const key = await dataKeyOf(randomBytes(32));
    const id = old?.id ?? crypto.randomUUID();
    const header: Header = { format: HEADER_FORMAT, id, mode: options.mode, keyId: crypto.randomUUID() };
    if (old?.autoLockMinutes !== undefined) header.autoLockMinutes = old.autoLockMinutes;
    const context = { means: this.#platform, vaultId: id, prompt: given.prompt };
    for (const way of Object.values(WAYS)) Object.assign(header, await way.wrap(key, options, context));

    const { canLock } = WAYS[header.mode];
    // Whichever way a restart or a failure cuts the write, the key that the vault then has is in the session.
    if (canLock) await session.keep(header.keyId, key.bytes, { beside: old?.keyId });
    const cipher = cipherOf({ header, key });
    const store = given.store ?? new PageStore(rows, cipher, EMPTY_META);
    await this.#rewrite(store, cipher, header);
    const tables = tablesOf(store);
    Object.assign(state, { header, key, tables });
    if (canLock) await session.keep(header.keyId, key.bytes);
    else if (old) await session.clear();
    await this.#writeNote(header);
    return tables;
  }

  /** Replaces every row, which erases the files that held the old header. */
  async #rewrite(store: Store, cipher: RowCipher, header: Header): Promise<void> {
    try {
      await store.rewrite(cipher, new Map([[HEADER_ROW, header]]));
    } catch (error) {
      if (!store.damaged) this.forget();
      throw error;
    }
  }

  async #amend(state: State, { fields, dropsWrap }: Amendment): Promise<void> {
    const { rows, session } = this.#platform;
    const header = { ...state.header!, ...fields, format: HEADER_FORMAT };
    if (dropsWrap) {
      const { store } = state.tables ?? (await this.#openTables(state));
      await this.#rewrite(store, cipherOf(state), header);
    } else {
      await rows.write(new Map([[HEADER_ROW, header]]));
    }
    state.header = header;
    session.setLimit(header.autoLockMinutes);
  }

  async #unlock(state: State, header: Header, given: UnlockOptions, { prompt }: Prompting): Promise<void> {
    const context = { means: this.#platform, vaultId: header.id, prompt };
    const { renew, ...key } = await wayFor(header.mode, given).unwrap(header, given, context);
    if (header.held) await this.#amend(state, { fields: { held: false } });
    if (key.bytes) await this.#platform.session.keep(header.keyId, key.bytes);
    state.key = key;
    if (!renew) return;
    try {
      await this.#amend(state, await renew());
    } catch (error) {
      // The old wrap still works, and the next unlock tries again.
      console.warn(error);
    }
  }

  async #lock(state: State): Promise<void> {
    const hold = WAYS[this.#modeOf(state)].opensByItself;
    state.key = undefined;
    state.tables = undefined;
    try {
      await this.#platform.session.clear({ hold });
    } finally {
      await this.#hold(state);
      // A failed write has it forgotten, but a locked state holds nothing that could be stale.
      this.#state = state;
    }
  }

  /** Keeps a vault from opening by itself after the browser restarts. Until then the session does, even on a full disk. */
  async #hold(state: State): Promise<void> {
    if (!state.header || state.header.held || !WAYS[state.header.mode].opensByItself) return;
    await this.#amend(state, { fields: { held: true } }).catch(console.warn);
  }
}

function cipherOf({ header, key }: State): RowCipher {
  return rowCipher(key!.key, header!.id);
}

function tablesOf(store: Store): Tables {
  return { store, logins: new LoginTable(store), outbox: new Outbox(store) };
}
