import { LoginsError } from "../logins/errors.js";
import type { ProtectOptions, UnlockOptions } from "../logins/types.js";
import { rowCipher } from "./cipher.js";
import { interruptedError, lockedError, lostVaultError } from "./errors.js";
import { HeaderWriter } from "./header-writer.js";
import type { Header } from "./header.js";
import { readKeyState, statusOf, waitsForUnlock, type KeyState, type KeyStatus } from "./key-state.js";
import { EMPTY_META } from "./meta.js";
import { PageStore } from "./page-store.js";
import type { Platform } from "./platform.js";
import { tablesOf, type Tables } from "./tables.js";
import { wayFor, WAYS } from "./ways/index.js";
import { noPasswordError } from "./ways/password.js";
import type { Amendment, DataKey, Prompting } from "./ways/way.js";

export type { Platform, Tables };

/** Holds the data key, and decides when the vault is open. Its methods must run one at a time. */
export class Keeper {
  readonly #platform: Platform;
  readonly #writer: HeaderWriter;
  readonly #onRead: () => void;
  /** Undefined until it is read from storage. */
  #state?: KeyState;

  /** `onRead` is called when the stored state has been read, before any call changes it. */
  constructor(platform: Platform, onRead: () => void) {
    this.#platform = platform;
    this.#writer = new HeaderWriter(platform, () => this.forget());
    this.#onRead = onRead;
  }

  get tables(): Tables | undefined {
    return this.#state?.tables;
  }

  /** What `open` would give, if that has nothing to do first. */
  get readyTables(): Tables | undefined {
    return this.#platform.session.isIdle ? undefined : this.tables;
  }

  get status(): KeyStatus | undefined {
    return this.#state && statusOf(this.#state);
  }

  /** Drops what was read from storage, so that the next step reads it again. */
  forget(): void {
    this.#state = undefined;
  }

  /** Reads the vault's state if it is not known, and applies the idle lock. */
  async refresh(): Promise<KeyState> {
    const state = this.#state ?? (await this.#read());
    if (state.key && WAYS[state.mode].canLock && this.#platform.session.isIdle) await this.#lock(state);
    return state;
  }

  /** Opens the vault, if that needs no password or passkey. A first run makes it. */
  async open({ prompt }: Prompting = { prompt: false }): Promise<Tables> {
    const state = await this.refresh();
    const { header, key, isLost, tables } = state;
    if (tables) return tables;
    if (isLost) throw lostVaultError();
    if (!header) return this.#create(state, { prompt });
    if (key) return this.#openTables(state);
    if (!WAYS[state.mode].opensByItself || waitsForUnlock(this.#platform, header)) throw lockedError();
    await this.#unlock(state, {}, { prompt });
    return this.open({ prompt });
  }

  /** A password or passkey that is given is checked, even if the vault is open. */
  async unlock(given: UnlockOptions = {}): Promise<void> {
    const state = await this.refresh();
    // A form that reads the wrong field gives an undefined password, which must not pass for a confirmation.
    const namesPassword = "password" in given && !WAYS[state.mode].opensByItself && !!state.header;
    const mustCheck = namesPassword || given.password !== undefined || given.passkey !== undefined;
    if (state.isLost) throw lostVaultError();
    if (mustCheck && !state.header) throw noPasswordError();
    if (state.header && (mustCheck || !state.key)) await this.#unlock(state, given, { prompt: true });
    await this.open({ prompt: true });
    await this.#platform.session.touch();
  }

  async lock(): Promise<void> {
    const state = await this.refresh();
    if (state.isLost) throw lostVaultError();
    const { canLock, opensByItself } = WAYS[state.mode];
    if (!canLock) {
      throw new LoginsError("unsupported", "A device vault cannot be locked. Call protect() with a password first.");
    }
    // It is made first, or it would make and unlock itself at the next call.
    if (!state.header && opensByItself) await this.#create(state, { prompt: false });
    await this.#lock(state);
  }

  /** Puts the vault under a new data key, so that the old key opens nothing that is written later. */
  async protect(options: ProtectOptions): Promise<void> {
    let state = await this.refresh();
    if (state.header || state.isLost) state = await this.#openState();
    await this.#writer.replaceKey(state, options, { prompt: true });
  }

  /** Changes the header of the open vault. */
  async amend(change: (header: Header, key: DataKey) => Promise<Amendment> | Amendment | undefined): Promise<void> {
    const state = await this.#openState();
    const amendment = await change(state.header!, state.key!);
    if (amendment) await this.#writer.amend(state, amendment);
    await this.#platform.session.touch();
  }

  /** Drops a key that the session has from before this run of the background, unless the user has unlocked since. */
  async dropInheritedKey(): Promise<void> {
    const { session } = this.#platform;
    if (session.wasUnlockedInThisRun) return;
    await session.load();
    await session.clear({ waitsForUnlock: session.waitsForUnlock });
    const state = this.#state;
    if (!state?.key || !WAYS[state.mode].canLock) return;
    this.forget();
    await this.refresh();
  }

  async reset(): Promise<void> {
    const { note, session, rows, protection } = this.#platform;
    this.forget();
    // In this order, a crash leaves either the old vault or a first run, as long as both copies can be written.
    await note.set(undefined);
    await rows.destroy();
    await session.clear();
    session.setLimit(undefined);
    this.#state = { mode: protection };
  }

  async #read(): Promise<KeyState> {
    const state = await readKeyState(this.#platform);
    if (!state.key && this.#platform.session.waitsForUnlock) await this.#writer.recordLock(state);
    this.#state = state;
    this.#onRead();
    return state;
  }

  /** Opens the vault, and gives a state that has its header, key and tables. */
  async #openState(): Promise<KeyState> {
    await this.open();
    if (!this.#state?.tables) throw interruptedError();
    return this.#state;
  }

  #create(state: KeyState, { prompt }: Prompting): Promise<Tables> {
    const { mode } = state;
    if (WAYS[mode].opensByItself) return this.#writer.replaceKey(state, { mode }, { prompt });
    throw new LoginsError("locked", 'The vault has no password yet. Call protect({ mode: "password", password }).');
  }

  async #openTables(state: KeyState): Promise<Tables> {
    const cipher = rowCipher(state.key!.key, state.header!.id);
    const store = await new PageStore(this.#platform.rows, cipher, EMPTY_META).open();
    state.tables = tablesOf(store);
    return state.tables;
  }

  async #unlock(state: KeyState, given: UnlockOptions, { prompt }: Prompting): Promise<void> {
    const header = state.header!;
    const context = { sources: this.#platform, vaultId: header.id, prompt };
    const { renew, ...key } = await wayFor(state.mode, given).unwrap(header, given, context);
    if (header.held) await this.#writer.amend(state, { fields: { held: false } });
    if (key.bytes) await this.#platform.session.keep(header.keyId, key.bytes);
    state.key = key;
    // If this fails, the old wrap still works, and the next unlock tries again.
    if (renew) await this.#renewWrap(state, renew).catch(console.warn);
  }

  async #renewWrap(state: KeyState, renew: () => Promise<Amendment>): Promise<void> {
    const amendment = await renew();
    if (amendment.dropsWrap && !state.tables) await this.#openTables(state);
    await this.#writer.amend(state, amendment);
  }

  async #lock(state: KeyState): Promise<void> {
    state.key = undefined;
    state.tables = undefined;
    try {
      await this.#platform.session.clear({ waitsForUnlock: WAYS[state.mode].opensByItself });
    } finally {
      await this.#writer.recordLock(state);
      // A failed write calls `forget`, but a locked state holds nothing that could be stale.
      this.#state = state;
    }
  }
}
