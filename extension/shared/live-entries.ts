import type { Login, LoginQuery, Logins } from "webext-logins";
import { toEntry, type Entry } from "./entries.js";
import type { Failure } from "./failure.js";

/** Neither member is set until the first read has ended. After a failure, the earlier entries stay. */
export interface Listing {
  entries?: Entry[];
  failure?: Failure;
}

/** A query on the origin alone. */
export type SiteQuery = Pick<LoginQuery, "origin" | "schemeUpgrades" | "acceptDifferentSubdomains">;

interface LiveEntriesOptions {
  /** Without it, every login is listed. */
  site?: SiteQuery;
  onChange(listing: Listing): void;
}

/** Reads the logins once, and then keeps the list current from events. */
export class LiveEntries {
  readonly #logins: Logins;
  readonly #options: LiveEntriesOptions;
  #byId?: Map<string, Entry>;
  #failure?: Failure;
  /** While a read is under way: the changes that its answer may be too old to hold. Null stands for a removal. */
  #changesDuringRead?: Map<string, Entry | null>;
  #isReading = false;
  #needsRead = false;
  #isReportDue = false;
  #isStopped = false;

  constructor(logins: Logins, options: LiveEntriesOptions) {
    this.#logins = logins;
    this.#options = options;
    this.#listen("addListener");
    this.read();
  }

  stop(): void {
    this.#isStopped = true;
    this.#listen("removeListener");
  }

  /** Reads everything again. Calls made during a read share one further read. */
  readonly read = (): void => {
    this.#needsRead = true;
    if (!this.#isReading) void this.#readWhileNeeded();
  };

  #listen(action: "addListener" | "removeListener"): void {
    this.#logins.onCreated[action](this.#onSaved);
    this.#logins.onChanged[action](this.#onSaved);
    this.#logins.onRemoved[action](this.#onRemoved);
    this.#logins.onMissed[action](this.read);
  }

  readonly #onSaved = (login: Login, previous?: Login): void => {
    if (previous && previous.id !== login.id) this.#apply(previous.id, null);
    // Only the library knows which origins belong to a site, so it is asked about a new one.
    const isKnownToMatch = login.origin === previous?.origin && this.#byId?.has(login.id);
    if (!this.#options.site || isKnownToMatch) this.#apply(login.id, toEntry(login));
    else this.read();
  };

  readonly #onRemoved = (login: Login): void => this.#apply(login.id, null);

  #apply(id: string, entry: Entry | null): void {
    this.#changesDuringRead?.set(id, entry);
    if (entry) this.#byId?.set(id, entry);
    else this.#byId?.delete(id);
    this.#reportSoon();
  }

  async #readWhileNeeded(): Promise<void> {
    this.#isReading = true;
    while (this.#needsRead && !this.#isStopped) {
      this.#needsRead = false;
      await this.#readOnce();
      this.#reportSoon();
    }
    this.#isReading = false;
  }

  async #readOnce(): Promise<void> {
    const changes = new Map<string, Entry | null>();
    this.#changesDuringRead = changes;
    try {
      const found = await this.#logins.search({ ...this.#options.site, skipDamaged: true });
      this.#byId = new Map(found.map((login) => [login.id, toEntry(login)]));
      this.#failure = undefined;
    } catch (failure) {
      this.#failure = failure as Failure;
    }
    this.#changesDuringRead = undefined;
    for (const [id, entry] of changes) this.#apply(id, entry);
  }

  /** The events of one write arrive together, so an import of 10,000 makes one report. */
  #reportSoon(): void {
    if (this.#isReportDue) return;
    this.#isReportDue = true;
    queueMicrotask(() => {
      this.#isReportDue = false;
      if (this.#isStopped) return;
      this.#options.onChange({ entries: this.#byId && [...this.#byId.values()], failure: this.#failure });
    });
  }
}
