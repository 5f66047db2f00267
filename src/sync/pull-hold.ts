import { LoginsError } from "../logins/errors.js";
import type { Keeper } from "../vault/keeper.js";
import type { Slot } from "../vault/rows.js";

/**
 * Keeps the host's logins out of a `device` vault that has taken the place of a protected one, since a copy of the
 * profile would then give them all. Its methods run inside jobs of the vault.
 */
export class PullHold {
  readonly #keeper: Keeper;
  readonly #slot: Slot<true>;
  /** Undefined until the slot has been read. */
  #isSet?: boolean;

  /** `slot` must outlive the vault's own storage. */
  constructor(keeper: Keeper, slot: Slot<true>) {
    this.#keeper = keeper;
    this.#slot = slot;
  }

  /** The hold is set before the old vault goes, so a kill can leave it beside a vault that it is not meant for. */
  get #couldApply(): boolean {
    return this.#keeper.status?.protection === "device" && !this.#keeper.tables?.store.meta.sync;
  }

  /** Why nothing may be pulled, if that is so. */
  get error(): LoginsError | undefined {
    if (!this.#isSet || !this.#couldApply) return undefined;
    return new LoginsError(
      "locked",
      "Sync waits, because the vault was reset and is no longer protected. Call protect() first, or sync() to fetch the logins as it is.",
    );
  }

  /** Throws `error`, if there is one. */
  async check(): Promise<void> {
    if (!this.#couldApply) return;
    // A hold that cannot be read may be there.
    this.#isSet ??= await this.#slot.get().then(Boolean, () => true);
    const { error } = this;
    if (error) throw error;
  }

  async set(): Promise<void> {
    await this.#slot.set(true);
    this.#isSet = true;
  }

  /** It never rejects: a hold that could not be removed only waits to be asked again. */
  async release(): Promise<void> {
    if (this.#isSet === false) return;
    this.#isSet = false;
    await this.#slot.set(undefined).catch(console.warn);
  }
}
