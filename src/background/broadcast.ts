import type { Notice } from "../logins/api.js";
import type { Slot } from "../vault/rows.js";

type Subscriber = (notices: Notice[], at: number) => void;

/** How long a listener has to reconnect and catch up. */
const KEEP_FOR = 30_000;

/**
 * Brings events to other contexts. Their ports closed when the background last slept, so at its first event it writes
 * its run's id where they are watching. They reconnect, and get what they missed.
 */
export class Broadcast {
  readonly run = crypto.randomUUID();
  readonly #wake: Slot<string>;
  readonly #hadListeners: Slot<true>;
  readonly #subscribers = new Set<Subscriber>();
  #recent: [notices: Notice[], at: number][] = [];
  #lastAt = 0;
  #hasWoken = false;
  #isExpiring = false;

  constructor(wake: Slot<string>, hadListeners: Slot<true>) {
    this.#wake = wake;
    this.#hadListeners = hadListeners;
  }

  async subscribe(subscriber: Subscriber, since: number): Promise<void> {
    if (this.#subscribers.has(subscriber)) return;
    this.#subscribers.add(subscriber);
    for (const [notices, at] of this.#recent) if (at > since) subscriber(notices, at);
    await this.#hadListeners.set(true);
  }

  unsubscribe(subscriber: Subscriber): void {
    this.#subscribers.delete(subscriber);
  }

  publish(notices: Notice[]): void {
    const [first] = notices;
    if (!first) return;
    // No login may stay readable after a lock.
    if (first[0] === "onStatusChanged" && first[1].state === "locked") this.#recent = [];
    const at = (this.#lastAt = Math.max(Date.now(), this.#lastAt + 0.001));
    this.#recent.push([notices, at]);
    if (!this.#isExpiring) this.#expire();
    for (const subscriber of this.#subscribers) subscriber(notices, at);
    if (!this.#hasWoken) this.#wakeListeners().catch(console.warn);
  }

  async #wakeListeners(): Promise<void> {
    this.#hasWoken = true;
    if (await this.#hadListeners.get()) await this.#wake.set(this.run);
  }

  #expire(): void {
    this.#recent = this.#recent.filter(([, at]) => at > Date.now() - KEEP_FOR);
    this.#isExpiring = this.#recent.length > 0;
    if (this.#isExpiring) setTimeout(() => this.#expire(), KEEP_FOR);
  }
}
