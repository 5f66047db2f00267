import { foldCollisions } from "../logins/merge.js";
import { bareRecord, sameRecord } from "../logins/record.js";
import { isSecret } from "../logins/reserved.js";
import type { LoginRecord } from "../logins/types.js";
import type { Tables } from "../vault/keeper.js";
import { byText } from "./bytes.js";
import { covers, hasSeen, type Clock, type Ticker } from "./clock.js";
import { editsOf, type Edit, type Entry, type Ledger } from "./ledger.js";
import { resolve } from "./resolve.js";
import { contentOf, PARTS, printsOf, wholePrint, type Marks, type Tombstone, type Version } from "./version.js";

/** Several times what the quota holds. Logins past it get no version, so that a huge vault is refused quickly. */
const MAX_VERSIONED_LOGINS = 2_000;
const MAX_TOMBSTONES = 10_000;

export interface ReconcileOptions {
  tables: Tables;
  ledger: Ledger;
  ticker: Ticker;
  /** Whether the developer lets a login roam. */
  roams(record: LoginRecord): boolean;
  /** The versions in `storage.sync`, by login id. */
  theirs: Map<string, Version[]>;
}

export interface Reconciled {
  /** The state of each login that roams, which covers all of `theirs` for it. */
  versions: Map<string, Version>;
  /** How many logins should roam, and are too many even to try. */
  unversioned: number;
  pulled: number;
}

export function newestFirst(a: Tombstone, b: Tombstone): number {
  return b.removedAt - a.removedAt || byText(a.id, b.id);
}

/** Gives this device's edits their versions, and merges the other devices' versions into the vault. */
export function reconcile(options: ReconcileOptions): Promise<Reconciled> {
  return new Reconciliation(options).run();
}

class Reconciliation {
  readonly #options: ReconcileOptions;
  readonly #device: string;
  readonly #versions = new Map<string, Version>();
  #entries = new Map<string, Entry>();

  constructor(options: ReconcileOptions) {
    this.#options = options;
    this.#device = options.ledger.get("device")!;
  }

  async run(): Promise<Reconciled> {
    const { tables, ledger, ticker, roams, theirs } = this.#options;
    const { logins } = tables;
    await logins.loadAll();
    const records = new Map((await logins.list()).map((record) => [record.id, bareRecord(record)]));
    const edits = await ledger.takeEdits();
    this.#entries = await ledger.entries();
    ticker.step();

    const ids = new Set([...this.#entries.keys(), ...theirs.keys()]);
    const roaming = [...records.values()].filter(roams);
    const secretsFirst = [...roaming.filter(isSecret), ...roaming.filter((record) => !isSecret(record))];
    for (const { id } of secretsFirst.slice(0, MAX_VERSIONED_LOGINS)) ids.add(id);
    const unversioned = roaming.filter(({ id }) => !ids.has(id)).length;

    const forks = [...ids].flatMap((id) => this.#mergeLogin(id, records.get(id), edits.get(id)));
    const pulled = logins.changes.length;
    this.#restorePrimaryKey(forks);
    this.#forgetOldTombstones();
    return { versions: this.#versions, unversioned, pulled };
  }

  /** Gives the logins that split off. */
  #mergeLogin(id: string, own: LoginRecord | undefined, edit: Edit | undefined): LoginRecord[] {
    const { tables, ticker, roams, theirs } = this.#options;
    const others = theirs.get(id) ?? [];
    // Its entry stays, so that its removal is still one, and the version that once roamed does not come back.
    if (own && !roams(own)) return [];
    const isChosen = !!own || others.every(({ record }) => !record || roams(record));
    const ours = isChosen ? this.#ownVersion(id, own, edit, others) : undefined;
    if (!isChosen || (!ours && !others.length)) {
      this.#keep(id, undefined);
      return [];
    }
    const advance = (clock: Clock): Clock => ticker.record(clock, this.#device).clock;
    const { version, forks } = resolve(ours ? [ours, ...others] : others, own, advance);
    const isEdit = !sameRecord(own ?? null, version.record) || this.#wasKeptElsewhere(version, ours);
    if (isEdit) tables.logins.replace(own ?? null, version.record);
    this.#keep(id, version);
    return forks;
  }

  /** Whether another device has stored the login unchanged. The host must hear of that too, as it beats a removal. */
  #wasKeptElsewhere(version: Version, ours: Version | undefined): boolean {
    const kept = version.record && version.marks.kept;
    return !!kept && !!ours && this.#entries.has(version.id) && !hasSeen(ours.clock, kept);
  }

  /** The vault's side of a merge, or undefined if it has nothing to add to `others`. */
  #ownVersion(
    id: string,
    record: LoginRecord | undefined,
    edit: Edit | undefined,
    others: Version[],
  ): Version | undefined {
    const { ticker } = this.#options;
    const entry = this.#entries.get(id);
    const live = entry && "marks" in entry ? entry : undefined;
    if (!record) {
      if (entry && !("marks" in entry)) return { id, record: null, ...entry };
      // Only a noted removal is one. A login that is merely missing was lost with a page, and is taken back.
      if (!live || !edit) return undefined;
      const { clock } = ticker.record(live.clock, this.#device);
      return { id, record: null, clock, removedAt: Date.now(), print: live.prints.whole };
    }

    const isAsBefore = live?.prints.whole === wholePrint(record);
    if (live && isAsBefore && !edit) return { id, record, clock: live.clock, marks: live.marks };

    // A change that was not noted came from a repair, or while roaming was off. It may be older than the entry.
    const parent = edit && entry;
    const isKept = edit === "kept" || isAsBefore || (!!entry && !live);
    const isTheSame = (other: Version): boolean =>
      contentOf(other.record) === contentOf(record) && covers(other.clock, entry?.clock ?? {});
    if (!isKept && others.some(isTheSame)) return undefined;
    // What was here before roaming began may be a restored backup, so no earlier removal may take it.
    const outlivesRemoval = isKept || (!entry && !edit);

    const { clock, dot } = ticker.record(parent?.clock ?? {}, this.#device);
    const marks: Marks = { key: dot, password: dot, details: dot, kept: outlivesRemoval ? dot : null };
    if (parent && live) {
      const prints = printsOf(record);
      for (const part of PARTS) {
        if (prints[part] === live.prints[part]) marks[part] = live.marks[part];
      }
      marks.kept ??= live.marks.kept;
    }
    return { id, record, clock, marks };
  }

  /** Adds the forks, and joins the logins that now collide. Both are edits of this device's. */
  #restorePrimaryKey(forks: LoginRecord[]): void {
    const { logins } = this.#options.tables;
    const mergedUpTo = logins.changes.length;
    for (const fork of forks) {
      const isKnown = this.#versions.has(fork.id) || logins.byId(fork.id);
      if (!isKnown) logins.replace(null, fork);
    }
    for (const [, next] of [...logins.changes]) {
      if (next) foldCollisions(logins, next);
    }
    for (const [id, edit] of editsOf(logins.changes.slice(mergedUpTo))) {
      const stored = logins.byId(id);
      const record = stored && bareRecord(stored);
      const isExcluded = record && !this.#options.roams(record);
      this.#keep(id, isExcluded ? undefined : this.#ownVersion(id, record, edit, []));
    }
  }

  #forgetOldTombstones(): void {
    const tombstones = [...this.#versions.values()].filter((version) => version.record === null);
    for (const { id } of tombstones.sort(newestFirst).slice(MAX_TOMBSTONES)) {
      if (!this.#options.theirs.has(id)) this.#keep(id, undefined);
    }
  }

  #keep(id: string, version: Version | undefined): void {
    const entry = version && this.#entryOf(version);
    this.#options.ledger.setEntry(id, entry);
    if (version && entry) {
      this.#versions.set(id, version);
      this.#entries.set(id, entry);
    } else {
      this.#versions.delete(id);
      this.#entries.delete(id);
    }
  }

  #entryOf(version: Version): Entry {
    const { clock } = version;
    if (!version.record) return { clock, removedAt: version.removedAt, print: version.print };
    return { clock, marks: version.marks, prints: printsOf(version.record) };
  }
}
