import { fromBase64, toBase64, type Bytes } from "./cipher.js";
import type { Slot } from "./rows.js";

export interface SessionData {
  /** Data keys in base64, by their `keyId`. There are two only while `protect` replaces one. */
  keys: Record<string, string>;
  usedAt: number;
}

export interface IdleLimit {
  milliseconds: number;
  /** Asks for `Keeper.refresh` at this time, even if the background sleeps until then. */
  wakeAt(time: number): void;
}

/** Keeps a vault unlocked across background restarts, in storage that the browser holds only in memory. */
export class Session {
  readonly #slot: Slot<SessionData>;
  readonly #idle?: IdleLimit;
  #data?: SessionData;
  #savedUse = 0;

  constructor(slot: Slot<SessionData>, idle?: IdleLimit) {
    this.#slot = slot;
    this.#idle = idle;
  }

  async load(): Promise<void> {
    this.#data = await this.#slot.get();
  }

  key(keyId: string): Bytes | undefined {
    const key = this.#data?.keys[keyId];
    return key ? fromBase64(key) : undefined;
  }

  get isIdle(): boolean {
    return !!this.#data && !!this.#idle && Date.now() >= this.#data.usedAt + this.#idle.milliseconds;
  }

  /** With `beside`, the keys that are held stay. */
  keep(keyId: string, key: Bytes, beside = false): Promise<void> {
    return this.#save({ keys: { ...(beside && this.#data?.keys), [keyId]: toBase64(key) }, usedAt: Date.now() });
  }

  /** Puts off the idle timeout. */
  async touch(): Promise<void> {
    if (!this.#data || !this.#idle) return;
    this.#data.usedAt = Date.now();
    // Saved only now and then: a restart may bring the lock forward by that little, never put it off.
    if (this.#data.usedAt - this.#savedUse > Math.min(1000, this.#idle.milliseconds / 20)) await this.#save(this.#data);
  }

  scheduleTimeout(): void {
    if (this.#data && !this.isIdle) this.#idle?.wakeAt(this.#data.usedAt + this.#idle.milliseconds);
  }

  clear(): Promise<void> {
    this.#data = undefined;
    return this.#slot.set(undefined);
  }

  async #save(data: SessionData): Promise<void> {
    await this.#slot.set(data);
    this.#data = data;
    this.#savedUse = data.usedAt;
    this.scheduleTimeout();
  }
}
