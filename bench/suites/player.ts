import type { Held, Reading, StorageTasks } from "../extension/storage-tasks.js";
import { digest, entries, seededRandom, type Entry } from "../logins.js";
import type { StorageRow } from "../names.js";
import { expectEqual } from "../results.js";

export type Times = Partial<Record<StorageRow, number>>;

const WARM_ORIGINS = 200;

function checked(reading: Reading, expected: Entry[]): number {
  expectEqual("A reading", reading.digest, digest(expected));
  return reading.ms;
}

/** One contestant at one size. It knows what the store should hold, and checks each answer against that. */
export class Player {
  readonly #tasks: StorageTasks;
  readonly #held: Held;
  #expected: Entry[];
  #known?: { id: string; entry: Entry };

  constructor(tasks: StorageTasks, size: number) {
    this.#tasks = tasks;
    this.#held = { size, from: 0 };
    this.#expected = entries(this.#held);
  }

  /** After a restart, and before any other write. */
  async import(): Promise<Times> {
    await this.#tasks.wipe();
    return { import: await this.#tasks.import(this.#held) };
  }

  async find(round: number): Promise<Times> {
    const origins = this.#someOrigins(round, WARM_ORIGINS);
    const reading = await this.#tasks.find(this.#held, origins);
    return { find: checked(reading, this.#loginsOf(origins.slice(0, reading.count))) };
  }

  async write(): Promise<Times> {
    const { count, ...times } = await this.#tasks.write(this.#held);
    const added = entries(this.#held, this.#held.from + this.#held.size, count);
    this.#expected = this.#expected.concat(added).slice(count);
    this.#held.from += count;
    return times;
  }

  /** After the last write, for `coldGet`. */
  async learnId(): Promise<Times> {
    const middle = Math.floor(this.#held.size / 2);
    const id = await this.#tasks.idOf(this.#held, this.#held.from + middle);
    this.#known = { id, entry: this.#expected[middle]! };
    return {};
  }

  async coldList(): Promise<Times> {
    return { "cold-list": checked(await this.#tasks.coldList(this.#held), this.#expected) };
  }

  async coldFind(round: number): Promise<Times> {
    const origins = this.#someOrigins(round, 1);
    return { "cold-find": checked(await this.#tasks.coldFind(this.#held, origins[0]!), this.#loginsOf(origins)) };
  }

  async coldGet(): Promise<Times> {
    const { id, entry } = this.#known!;
    return { "cold-get": checked(await this.#tasks.coldGet(this.#held, id), [entry]) };
  }

  #someOrigins(round: number, count: number): string[] {
    const random = seededRandom(round);
    const pick = (): string => this.#expected[Math.floor(random() * this.#held.size)]!.origin;
    return [...new Set(Array.from({ length: count }, pick))];
  }

  #loginsOf(origins: string[]): Entry[] {
    const wanted = new Set(origins);
    return this.#expected.filter(({ origin }) => wanted.has(origin));
  }
}
