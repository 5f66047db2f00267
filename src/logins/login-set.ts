import { groupOf, type PrimaryKey } from "./primary-key.js";
import type { LoginRecord } from "./types.js";

/** The logins that a write works on. It enforces nothing: the rules in `write.ts` do. */
export interface LoginSet {
  readonly size: number;
  byId(id: string): LoginRecord | undefined;
  /** The logins that share this one's origin, realm and username. */
  group(key: PrimaryKey): LoginRecord[];
  /** Adds `next`, removes `previous`, or puts the one in place of the other. */
  replace(previous: LoginRecord | null, next: LoginRecord | null): void;
}

/** A set held in maps. */
export class MapLoginSet implements LoginSet {
  readonly #byId = new Map<string, LoginRecord>();
  readonly #groups = new Map<string, LoginRecord[]>();

  constructor(records: Iterable<LoginRecord> = []) {
    for (const record of records) this.replace(null, record);
  }

  get size(): number {
    return this.#byId.size;
  }

  all(): LoginRecord[] {
    return [...this.#byId.values()];
  }

  byId(id: string): LoginRecord | undefined {
    return this.#byId.get(id);
  }

  group(key: PrimaryKey): LoginRecord[] {
    return this.#groups.get(groupOf(key)) ?? [];
  }

  replace(previous: LoginRecord | null, next: LoginRecord | null): void {
    if (previous) {
      if (previous.id !== next?.id) this.#byId.delete(previous.id);
      const others = this.group(previous).filter(({ id }) => id !== previous.id);
      if (others.length) this.#groups.set(groupOf(previous), others);
      else this.#groups.delete(groupOf(previous));
    }
    if (next) {
      this.#byId.set(next.id, next);
      this.#groups.set(groupOf(next), [...this.group(next), next]);
    }
  }
}
