import type { ProtectOptions } from "../logins/types.js";
import { randomBytes, rowCipher } from "./cipher.js";
import { HEADER_FORMAT, HEADER_ROW, type Header } from "./header.js";
import { writeNote, type KeyState } from "./key-state.js";
import { EMPTY_META, type Store } from "./meta.js";
import { PageStore } from "./page-store.js";
import type { Platform } from "./platform.js";
import { tablesOf, type Tables } from "./tables.js";
import { WAYS } from "./ways/index.js";
import { dataKeyOf, type Amendment, type DataKey, type Prompting } from "./ways/way.js";

const KEY_BYTES = 32;

/** Makes every change to the stored header, and brings the `KeyState` that it is given up to date. */
export class HeaderWriter {
  readonly #platform: Platform;
  readonly #onUnsure: () => void;

  /** `onUnsure` is called after a failed write that may have taken effect. */
  constructor(platform: Platform, onUnsure: () => void) {
    this.#platform = platform;
    this.#onUnsure = onUnsure;
  }

  /** Puts the vault under a new data key, in one write. If `state` has no tables, it makes an empty vault. */
  async replaceKey(state: KeyState, options: ProtectOptions, { prompt }: Prompting): Promise<Tables> {
    const { rows, session } = this.#platform;
    const old = state.header;
    const key = await dataKeyOf(randomBytes(KEY_BYTES));
    const header = newHeader(options, old);
    const context = { sources: this.#platform, vaultId: header.id, prompt };
    for (const way of Object.values(WAYS)) Object.assign(header, await way.wrap(key, options, context));

    const { canLock } = WAYS[header.mode];
    // Wherever a restart or a failure cuts the write, the key that the vault then has is in the session.
    if (canLock) await session.keep(header.keyId, key.bytes, { beside: old?.keyId });
    const store = state.tables?.store ?? new PageStore(rows, rowCipher(key.key, header.id), EMPTY_META);
    await this.#rewrite(store, header, key);
    const tables = tablesOf(store);
    Object.assign(state, { mode: header.mode, header, key, tables });

    if (canLock) await session.keep(header.keyId, key.bytes);
    else if (old) await session.clear();
    await writeNote(this.#platform, header);
    return tables;
  }

  /** Changes fields of the header. An amendment that drops a wrap needs the key and the tables in `state`. */
  async amend(state: KeyState, { fields, dropsWrap }: Amendment): Promise<void> {
    const { rows, session } = this.#platform;
    const header = { ...state.header!, ...fields, format: HEADER_FORMAT };
    if (dropsWrap) await this.#rewrite(state.tables!.store, header, state.key!);
    else await rows.write(new Map([[HEADER_ROW, header]]));
    state.header = header;
    session.setLimit(header.autoLockMinutes);
  }

  /** Keeps a locked vault from opening by itself in the browser's next run. It never rejects. */
  async recordLock(state: KeyState): Promise<void> {
    if (!state.header || state.header.held || !WAYS[state.mode].opensByItself) return;
    // On a full disk the session still keeps the vault locked, and the next reading of the state tries again.
    await this.amend(state, { fields: { held: true } }).catch(console.warn);
  }

  /** Replaces every row, which erases the files that held the old header. */
  async #rewrite(store: Store, header: Header, { key }: DataKey): Promise<void> {
    try {
      await store.rewrite(rowCipher(key, header.id), new Map([[HEADER_ROW, header]]));
    } catch (error) {
      // A damaged vault refuses before it writes anything.
      if (!store.damaged) this.#onUnsure();
      throw error;
    }
  }
}

/** The header for a new data key, still without wraps. */
function newHeader({ mode }: ProtectOptions, old?: Header): Header {
  const id = old?.id ?? crypto.randomUUID();
  const header: Header = { format: HEADER_FORMAT, id, mode, keyId: crypto.randomUUID() };
  if (old?.autoLockMinutes !== undefined) header.autoLockMinutes = old.autoLockMinutes;
  return header;
}
