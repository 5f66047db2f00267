import { attempt } from "../logins/attempt.js";
import { invalid } from "../logins/errors.js";
import { Supports } from "./supports.js";

// What a subject is depends on the topic and the data.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Observe = (subject: any, topic: string, data: string | null) => unknown;

/** A function, or an `nsIObserver`. It gets the subject, the topic and the data. */
export type Observer = Observe | { observe: Observe };

/** `nsIObserverService`, within one context. */
export class ObserverService extends Supports {
  readonly #byTopic = new Map<string, Set<Observer>>();

  /** The observer is held until it is removed, even if a weak reference is asked for. */
  addObserver(observer: Observer, topic: string, ownsWeak?: boolean): void;
  addObserver(observer: Observer, topic: string): void {
    if (typeof observer !== "function" && typeof observer?.observe !== "function") {
      throw invalid("observer", "An observer must be a function, or have an observe method.");
    }
    const observers = this.#byTopic.get(topic) ?? new Set();
    observers.add(observer);
    this.#byTopic.set(topic, observers);
  }

  removeObserver(observer: Observer, topic: string): void {
    this.#byTopic.get(topic)?.delete(observer);
  }

  notifyObservers(subject: unknown, topic: string, data: string | null = null): void {
    for (const observer of [...(this.#byTopic.get(topic) ?? [])]) {
      const observe = typeof observer === "function" ? observer : observer.observe;
      attempt(() => observe.call(observer, subject, topic, data)).catch(console.error);
    }
  }
}
