import { randomUUID } from "node:crypto";
import type { LoginRecord } from "../../logins/types.js";
import type { Results } from "../../protocol/host.js";
import { isDamage, keyIsGone } from "../errors.js";
import type { Lock } from "../lock.js";
import { checkChain, extend, newestFirst, salvage, type Chain } from "./chain.js";
import { latestEntries, toEntries, tombstonesOf, type Changes, type Entry } from "./entries.js";
import { readHeader, SealedFile, type BlockWriter, type Pointer, type VaultLocation } from "./file.js";

const DAY = 86_400_000;
/** How long a login is kept after another program removed its item. */
const KEEP_REMOVED = 30 * DAY;
/** How long a removed login's old blocks may wait for a compaction. */
const PURGE_DELAY = 7 * DAY;
/** A reader pays for each block, so this bounds what a cursor that is old or unknown costs. */
const MAX_LOOSE_WRITES = 1000;
const GROWTH_ALLOWANCE = 256 * 1024;

export type { Changes };

export interface PullOptions {
  /** Checks the whole file first. */
  verify?: boolean;
  /** Adds the tombstones to a listing of everything. */
  tombstones?: boolean;
}

export interface Commit extends Changes {
  id: string;
}

export interface RemovedLogin {
  login: LoginRecord;
  removedAt: number;
}

export interface Write {
  commit?: Commit;
  /** The mirror's progress, or `"same"`. A write without it says that the items no longer follow the file. */
  mirror?: object | "same";
  /** Logins whose items another program removed. */
  lost?: LoginRecord[];
}

interface State {
  head: string | null;
  commitCount: number;
  entryCount: number;
  /** Of commit ids. */
  commits: Chain;
  entries: Chain;
  /** Of `RemovedLogin`. */
  lost: Chain;
  mirror: Pointer | null;
  /** Writes since the last compaction, and the size that it left. */
  looseWrites: number;
  compactSize: number;
  /** When the file will hold something that it should have forgotten. */
  purgeAt: number | null;
}

const EMPTY: State = {
  head: null,
  commitCount: 0,
  entryCount: 0,
  commits: null,
  entries: null,
  lost: null,
  mirror: null,
  looseWrites: 0,
  compactSize: 0,
  purgeAt: null,
};

function nextState(writer: BlockWriter, before: State, { commit, mirror, lost = [] }: Write): State {
  const now = Date.now();
  const state = { ...before, looseWrites: before.looseWrites + 1 };
  if (commit) {
    state.commitCount++;
    const entries = toEntries(commit, state.commitCount, state.entryCount);
    state.entryCount += entries.length;
    state.head = commit.id;
    state.entries = extend(writer, state.entries, entries);
    state.commits = extend(writer, state.commits, [commit.id]);
    if (commit.removed.length) state.purgeAt = Math.min(state.purgeAt ?? Infinity, now + PURGE_DELAY);
  }
  const kept = lost.map((login): RemovedLogin => ({ login, removedAt: now }));
  state.lost = extend(writer, state.lost, kept);
  if (mirror !== "same") state.mirror = mirror ? writer.write(JSON.stringify(mirror)) : null;
  return state;
}

/** A vault's commits, in its sealed file. A file that is absent reads as empty, and the first write makes it. */
export class CommitLog {
  readonly #location: VaultLocation;
  readonly #key?: Buffer;
  #file?: SealedFile<State>;

  /** `key` may be undefined only if there is no file. To write, open it as `r+` while holding the vault's lock. */
  constructor(location: VaultLocation, key: Buffer | undefined, mode: "r" | "r+") {
    this.#location = location;
    this.#key = key;
    if (key) {
      this.#file = SealedFile.open(location, key, mode);
    } else if (mode === "r+" && readHeader(location)) {
      throw keyIsGone(location.vault);
    }
  }

  get #state(): State {
    return this.#file?.state ?? EMPTY;
  }

  get exists(): boolean {
    return this.#file !== undefined;
  }

  get head(): string | null {
    return this.#state.head;
  }

  get isPurgeDue(): boolean {
    return Date.now() >= (this.#state.purgeAt ?? Infinity);
  }

  #newestFirst<Value>(chain: "commits" | "entries" | "lost"): Iterable<Value> {
    return this.#file ? newestFirst<Value>(this.#file, this.#state[chain]) : [];
  }

  /** The first of `cursors` that names a commit, with that commit's number. */
  #findCursor(cursors: string[]): [string, number] | undefined {
    if (!cursors.length) return undefined;
    const wanted = new Set(cursors);
    const numbers = new Map<string, number>();
    let number = this.#state.commitCount;
    for (const id of this.#newestFirst<string>("commits")) {
      if (id === cursors[0]) return [id, number];
      if (wanted.delete(id)) numbers.set(id, number);
      number--;
    }
    const known = cursors.find((cursor) => numbers.has(cursor));
    return known === undefined ? undefined : [known, numbers.get(known)!];
  }

  #latestEntries(since: number): Entry[] {
    return since === this.#state.commitCount ? [] : latestEntries(this.#newestFirst<Entry>("entries"), since);
  }

  pull(cursors: string[], { verify, tombstones }: PullOptions = {}): Results["pull"] {
    if (verify) this.#checkBlocks();
    const [since, number] = this.#findCursor(cursors) ?? [null, 0];
    const entries = this.#latestEntries(number).sort(([, a], [, b]) => a - b);
    const result: Results["pull"] = { since, head: this.head, logins: [], removed: [] };
    for (const [, , value] of entries) {
      if (typeof value !== "string") result.logins.push(value);
      else if (since !== null) result.removed.push(value);
    }
    if (tombstones && since === null) result.tombstones = tombstonesOf(entries);
    return result;
  }

  /** Newest first. */
  lost(): RemovedLogin[] {
    return [...this.#newestFirst<RemovedLogin>("lost")].filter(
      ({ removedAt }) => Date.now() < removedAt + KEEP_REMOVED,
    );
  }

  mirror<Progress>(): Progress | undefined {
    const { mirror } = this.#state;
    return mirror ? this.#file!.read<Progress>(mirror) : undefined;
  }

  #checkBlocks(): void {
    if (!this.#file) return;
    const { commits, entries, lost } = this.#state;
    for (const chain of [commits, entries, lost]) checkChain(this.#file, chain);
    this.mirror();
  }

  /** Reads every block that is in use, and gives the number of logins. */
  verify(): number {
    return this.pull([], { verify: true }).logins.length;
  }

  /**
   * Sets a damaged file aside, and starts a new one with what can still be read. That is a single commit, which no
   * browser knows, so each sends what it has. Gives the path set aside, or null if the file is whole.
   */
  repair(lock: Lock): string | null {
    try {
      this.#checkBlocks();
      return null;
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
    const before = this.#state;
    const salvaged = latestEntries(salvage<Entry>(this.#file!, before.entries), 0).reverse();
    const entries = salvaged.map(([, ...rest]): Entry => [1, ...rest]);
    const lost = [...salvage<RemovedLogin>(this.#file!, before.lost)].reverse();
    const head = randomUUID();
    SealedFile.tidy(this.#location);
    const path = SealedFile.copyAside(this.#location);
    this.#replace(this.#key!, lock, (writer) => ({
      ...before,
      head,
      commitCount: 1,
      commits: extend(writer, null, [head]),
      entries: extend(writer, null, entries),
      lost: extend(writer, null, lost),
      mirror: null,
    }));
    return path;
  }

  write(key: Buffer, lock: Lock, write: Write): void {
    SealedFile.tidy(this.#location);
    if (!this.#file) return this.#replace(key, lock, (writer) => nextState(writer, EMPTY, write));

    this.#file.append(lock, (writer) => nextState(writer, this.#state, write));
    const { looseWrites, compactSize } = this.#state;
    const hasOutgrown = this.#file.size > 2 * compactSize + GROWTH_ALLOWANCE;
    if (looseWrites >= MAX_LOOSE_WRITES || hasOutgrown || this.isPurgeDue) this.compact(key, lock);
  }

  /** Rewrites the file without what was replaced, removed or has expired. Commit ids and tombstones stay. */
  compact(key: Buffer, lock: Lock): void {
    const before = this.#state;
    const entries = this.#latestEntries(0).reverse();
    const commits = [...this.#newestFirst("commits")].reverse();
    const lost = this.lost().reverse();
    const mirror = this.mirror();
    try {
      this.#replace(key, lock, (writer) => ({
        ...before,
        entries: extend(writer, null, entries),
        commits: extend(writer, null, commits),
        lost: extend(writer, null, lost),
        mirror: mirror ? writer.write(JSON.stringify(mirror)) : null,
        purgeAt: lost[0] ? lost[0].removedAt + KEEP_REMOVED : null,
      }));
    } catch (error) {
      // With no room for a second copy, or a reader in the way on Windows, the file serves as it is.
      if (!this.#file) throw error;
    }
  }

  #replace(key: Buffer, lock: Lock, build: (writer: BlockWriter) => State): void {
    // Windows cannot rename over an open file.
    this.close();
    try {
      SealedFile.replace(this.#location, key, lock, (writer) => ({
        ...build(writer),
        looseWrites: 0,
        compactSize: writer.end,
      }));
    } finally {
      this.#file = SealedFile.open(this.#location, key, "r+");
    }
  }

  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
