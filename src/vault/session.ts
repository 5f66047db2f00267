import type { Bytes } from "./cipher.js";
import type { Slot } from "./rows.js";
import { sealKey, unsealKey, type SealedKey } from "./session-seal.js";

/** Content scripts may be able to read and write this, so it shows nothing and is not trusted. */
export interface SessionData {
  /** There are two only while `protect` replaces one. */
  keys?: SealedKey[];
  /** The header's `held`, for when the disk is too full to take it. */
  held?: boolean;
}

export interface IdleLimit {
  /** The limit of the extension's options, if they have one. */
  milliseconds?: number;
  /** Asks for `Keeper.refresh` at this time, even if the background sleeps until then. */
  wakeAt(time: number): void;
}

/** A clock that goes back by less than this is being corrected. */
const CLOCK_SLACK = 1000;
/** The time of use is saved at most this often, or 20 times within the idle limit if that is more often. */
const SAVE_INTERVAL = 1000;
/** The old key and the new one, during `protect`. */
const MAX_KEYS = 2;

/** Keeps a vault unlocked across background restarts, in storage that the browser holds only in memory. */
export class Session {
  readonly #slot: Slot<SessionData>;
  readonly #idle?: IdleLimit;
  readonly #ticketSlot?: Slot<string>;
  /** What an earlier run of the background left. It is read once: after that, this object knows better. */
  #inherited?: SessionData;
  #ticket = "";
  /** Data keys, by their `keyId`. */
  #keys = new Map<string, Bytes>();
  #waitsForUnlock = false;
  #wasUnlockedInThisRun = false;
  #limit?: number;
  #usedAt = 0;
  /** The same moment by a clock that cannot be set, but that may stop while the machine sleeps. */
  #usedAtTick = 0;
  #savedUse = 0;

  /** `ticketSlot` is out of content scripts' reach. Its value changes at each unlock, which voids all older seals. */
  constructor(slot: Slot<SessionData>, idle?: IdleLimit, ticketSlot?: Slot<string>) {
    this.#slot = slot;
    this.#idle = idle;
    this.#ticketSlot = ticketSlot;
    this.#limit = idle?.milliseconds;
  }

  async load(): Promise<void> {
    if (this.#inherited) return;
    const data = (await this.#slot.get()) ?? {};
    if (data.keys) this.#ticket = await this.#storedTicket();
    this.#waitsForUnlock = data.held === true;
    this.#inherited = data;
  }

  async key(keyId: string): Promise<Bytes | undefined> {
    const stored = this.#inherited?.keys;
    if (this.#keys.has(keyId) || !Array.isArray(stored)) return this.#keys.get(keyId);
    for (const sealed of stored.slice(0, MAX_KEYS)) {
      const found = await unsealKey(sealed, { keyId, ticket: this.#ticket });
      if (!found) continue;
      this.#keys.set(keyId, found.key);
      this.#setUsedAt(found.usedAt);
      this.#savedUse = found.usedAt;
      return found.key;
    }
    return undefined;
  }

  get hasKey(): boolean {
    return this.#keys.size > 0;
  }

  get waitsForUnlock(): boolean {
    return this.#waitsForUnlock;
  }

  /** A run is one life of the background. */
  get wasUnlockedInThisRun(): boolean {
    return this.#wasUnlockedInThisRun;
  }

  get isIdle(): boolean {
    return this.#timeLeft() <= 0;
  }

  /** Replaces the options' limit. Null is no limit, and undefined goes back to the options'. */
  setLimit(minutes: number | null | undefined): void {
    if (minutes === undefined) this.#limit = this.#idle?.milliseconds;
    else this.#limit = minutes === null ? undefined : minutes * 60_000;
  }

  /** Holds this key, and no other than the one whose id is `beside`. */
  async keep(keyId: string, key: Bytes, { beside }: { beside?: string } = {}): Promise<void> {
    if (!this.hasKey) await this.#renewTicket();
    const keys = new Map([...this.#keys].filter(([id]) => id === beside));
    keys.set(keyId, key);
    const now = Date.now();
    await this.#save(keys, now);
    this.#keys = keys;
    this.#inherited = {};
    this.#waitsForUnlock = false;
    this.#wasUnlockedInThisRun = true;
    this.#setUsedAt(now);
    this.scheduleTimeout();
  }

  /** Puts off the idle lock. */
  async touch(): Promise<void> {
    if (!this.hasKey) return;
    this.#setUsedAt(Date.now());
    // Saved only now and then: a restart may bring the lock forward by that little, never put it off.
    if (!this.#limit) return;
    const saveInterval = Math.min(SAVE_INTERVAL, this.#limit / 20);
    if (this.#usedAt - this.#savedUse <= saveInterval) return;
    await this.#save(this.#keys, this.#usedAt);
    this.scheduleTimeout();
  }

  scheduleTimeout(): void {
    const left = this.#timeLeft();
    if (left > 0 && left < Infinity) this.#idle?.wakeAt(Date.now() + Math.ceil(left));
  }

  /** Drops every key. With `waitsForUnlock`, it remembers that the vault must not open by itself. */
  async clear({ waitsForUnlock = false } = {}): Promise<void> {
    this.#keys = new Map();
    this.#inherited = {};
    this.#waitsForUnlock = waitsForUnlock;
    const voiding = this.#ticketSlot?.set(undefined).catch(console.warn);
    await Promise.all([this.#slot.set(waitsForUnlock ? { held: true } : undefined), voiding]);
  }

  #timeLeft(): number {
    if (!this.hasKey || !this.#limit) return Infinity;
    const elapsed = Date.now() - this.#usedAt;
    // The clock was set back, so any amount of time may have passed.
    if (elapsed < -CLOCK_SLACK) return 0;
    return this.#limit - Math.max(elapsed, performance.now() - this.#usedAtTick);
  }

  #setUsedAt(time: number): void {
    this.#usedAt = time;
    this.#usedAtTick = performance.now() - (Date.now() - time);
  }

  async #storedTicket(): Promise<string> {
    return (await this.#ticketSlot?.get().catch(() => undefined)) ?? "";
  }

  async #renewTicket(): Promise<void> {
    if (!this.#ticketSlot) return;
    try {
      this.#ticket = crypto.randomUUID();
      await this.#ticketSlot.set(this.#ticket);
    } catch {
      // A full disk must not keep the vault shut. The key's id still keeps the seal unreadable.
      this.#ticket = await this.#storedTicket();
    }
  }

  async #save(keys: Map<string, Bytes>, usedAt: number): Promise<void> {
    const sealing = [...keys].map(([keyId, key]) => sealKey(key, usedAt, { keyId, ticket: this.#ticket }));
    await this.#slot.set({ keys: await Promise.all(sealing) });
    this.#savedUse = usedAt;
  }
}
