import type { Logins } from "../logins/api.js";
import { inOrder } from "./order.js";
import { Overlay } from "./overlay.js";

/** A synchronous copy of the never-save list. The list has no events, so it is read again whenever it is used. */
export class NeverSaveList {
  readonly #api: Logins;
  readonly #visible = new Set<string>();
  readonly #overlay = new Overlay<true>((origin, isListed) => {
    if (isListed) this.#visible.add(origin);
    else this.#visible.delete(origin);
  });
  /** Rises when the list is emptied, so that an answer from before then is dropped. */
  #era = 0;
  #isRefreshing = false;

  constructor(api: Logins) {
    this.#api = api;
  }

  get origins(): ReadonlySet<string> {
    return this.#visible;
  }

  async load(): Promise<void> {
    const era = this.#era;
    const origins = await this.#api.getDisabledOrigins();
    if (era === this.#era) this.#overlay.replaceStored(new Map(origins.map((origin) => [origin, true])));
  }

  /** Reads the list again for the next use. If that fails, the copy stays as it is. */
  refresh(): void {
    if (this.#isRefreshing) return;
    this.#isRefreshing = true;
    const finish = (): void => {
      this.#isRefreshing = false;
    };
    this.load().then(finish, finish);
  }

  async set(origin: string, isEnabled: boolean): Promise<void> {
    const era = this.#era;
    const value = isEnabled ? null : true;
    const lift = this.#overlay.lay(origin, value);
    try {
      await inOrder(() => this.#api.setSavingEnabled(origin, isEnabled));
      if (era === this.#era) this.#overlay.setStored(origin, value);
    } finally {
      lift();
    }
  }

  clear(): void {
    this.#era++;
    this.#overlay.clear();
  }
}
