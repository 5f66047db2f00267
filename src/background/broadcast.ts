import type { Notice } from "../logins/api.js";
import { WAKE_KEY, type CallTicket, type EventsMessage, type ListenRequest } from "../protocol/page.js";
import type { Slot } from "../vault/rows.js";
import { noticeFor, type Scope } from "./access.js";

/** A listening page or content script. */
export interface Subscriber {
  scope: Scope;
  events: string[];
  /** Whether it was last told that a change is under way. */
  isWaiting: boolean;
  send(message: EventsMessage): void;
}

/** The events that were published together. */
interface Batch {
  number: number;
  at: number;
  notices: Notice[];
}

/** A change that is under way. Without `origins`, it concerns every listener. */
interface Work {
  origins?: Set<string>;
}

/** A listener has at least this long to reconnect and catch up. */
const KEEP_FOR = 30_000;

/**
 * Brings events to other contexts. Their ports closed when the background last slept, so before its first change it
 * calls them back. They reconnect, and get what they missed, or `onMissed` if that is no longer known.
 */
export class Broadcast {
  readonly run = crypto.randomUUID();
  readonly #wakeSlot: Slot<string>;
  readonly #subscribers = new Set<Subscriber>();
  readonly #underWay = new Set<Work>();
  #published = 0;
  #backlog: Batch[] = [];
  /** The last batch that has left the backlog. */
  #dropped = { number: 0, at: -Infinity };
  #waking?: Promise<void>;
  #isExpiring = false;

  constructor(wakeSlot: Slot<string>) {
    this.#wakeSlot = wakeSlot;
  }

  /** Always answers, so that the listener learns where it stands. */
  subscribe(subscriber: Subscriber, request: Partial<ListenRequest & CallTicket>): void {
    const isNew = !this.#subscribers.has(subscriber);
    this.#subscribers.add(subscriber);
    subscriber.send(this.#messageFor(subscriber, isNew ? this.#catchUp(request) : []));
  }

  unsubscribe(subscriber: Subscriber): void {
    this.#subscribers.delete(subscriber);
  }

  /** Calls the listeners back. It writes to storage only once in a run. */
  wake(): Promise<void> {
    this.#waking ??= this.#callBack().catch(console.warn);
    return this.#waking;
  }

  /** Warns listeners of a change. Gives the function to call once its events are published, or it has failed. */
  warn(origins?: Set<string>): () => void {
    const work = { origins };
    this.#underWay.add(work);
    this.#tell([]);
    return () => {
      this.#underWay.delete(work);
      this.#tell([]);
    };
  }

  publish(notices: Notice[]): void {
    if (!notices.length) return;
    // No login may stay readable after a lock.
    const isLock = notices.some((notice) => notice[0] === "onStatusChanged" && notice[1].state === "locked");
    if (isLock) this.#dropThrough(this.#published);
    this.#published++;
    this.#backlog.push({ number: this.#published, at: Date.now(), notices });
    this.#expireLater();
    this.#tell(notices);
    void this.wake();
  }

  async #callBack(): Promise<void> {
    const channel = new BroadcastChannel(WAKE_KEY);
    channel.postMessage(this.run);
    channel.close();
    await this.#wakeSlot.set(this.run);
  }

  /** What a listener on a new port has not had. */
  #catchUp({ position, since = Infinity, again }: Partial<ListenRequest & CallTicket>): Notice[] {
    let batches: Batch[];
    let hasGap: boolean;
    if (position) {
      const lastHeard = position.run === this.run ? position.batch : 0;
      batches = this.#backlog.filter(({ number }) => number > lastHeard);
      hasGap = this.#dropped.number > lastHeard;
    } else {
      // Only the clock relates a new listener to the backlog. A request sent again may have missed another run.
      const hasClockGoneBack = since > Date.now() && this.#published > 0;
      batches = this.#backlog.filter(({ at }) => at > since);
      hasGap = this.#dropped.at > since || hasClockGoneBack || !!again;
    }
    const notices = batches.flatMap((batch) => batch.notices);
    return hasGap ? [["onMissed"], ...notices] : notices;
  }

  #tell(notices: Notice[]): void {
    for (const subscriber of this.#subscribers) {
      const { isWaiting } = subscriber;
      const message = this.#messageFor(subscriber, notices);
      if (message.notices.length || message.isBusy !== isWaiting) subscriber.send(message);
    }
  }

  /** What this subscriber may see and has asked for. It is taken to be sent. */
  #messageFor(subscriber: Subscriber, all: Notice[]): EventsMessage {
    const { scope, events } = subscriber;
    const visible = scope ? all.flatMap((notice) => noticeFor(scope, notice)) : all;
    const concernsIt = ({ origins }: Work): boolean => !scope || !origins || origins.has(scope);
    subscriber.isWaiting = events.includes("onMissed") && [...this.#underWay].some(concernsIt);
    return {
      notices: visible.filter(([event]) => events.includes(event)),
      position: { run: this.run, batch: this.#published },
      isBusy: subscriber.isWaiting,
    };
  }

  #dropThrough(last: number): void {
    const newest = this.#backlog.findLast(({ number }) => number <= last);
    if (newest) this.#dropped = { number: newest.number, at: newest.at };
    this.#backlog = this.#backlog.filter(({ number }) => number > last);
  }

  #expireLater(): void {
    if (this.#isExpiring || !this.#backlog.length) return;
    this.#isExpiring = true;
    const last = this.#published;
    setTimeout(() => {
      this.#isExpiring = false;
      this.#dropThrough(last);
      this.#expireLater();
    }, KEEP_FOR);
  }
}
