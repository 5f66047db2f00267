import type { Contestant, Row } from "../contestants.js";
import type { Held, Reading, StorageTasks } from "../extension/storage-tasks.js";
import { digest, entries, seededRandom, type Entry } from "../logins.js";
import { expectEqual } from "../results.js";

export type Times = Partial<Record<Row, number>>;

const BURST = 100;
const WARM_ORIGINS = 200;

function checked(reading: Reading, expected: string): number {
  expectEqual("A reading after a restart", reading.digest, expected);
  return reading.ms;
}

/** One contestant at one size. It knows what the store should hold, and checks each answer against that. */
export class Player {
  readonly name: Contestant;
  readonly #tasks: StorageTasks;
  readonly #held: Held;
  #expected: Entry[];
  #known?: { id: string; entry: Entry };

  constructor(name: Contestant, tasks: StorageTasks, logins: Entry[]) {
    this.name = name;
    this.#tasks = tasks;
    this.#held = { size: logins.length, oneOrigin: name === "one-origin", from: 0 };
    this.#expected = this.#held.oneOrigin ? entries(this.#held) : logins;
  }

  /** After a restart, and before any other write. */
  async import(): Promise<Times> {
    await this.#tasks.wipe();
    return { import: await this.#tasks.import(this.#held) };
  }

  async find(round: number): Promise<Times> {
    const origins = this.#someOrigins(round, WARM_ORIGINS);
    const { ms, count, digest } = await this.#tasks.find(this.#held, origins);
    expectEqual("find", digest, this.#digestOf(origins.slice(0, count)));
    return { find: ms };
  }

  async write(): Promise<Times> {
    const { count, ...times } = await this.#tasks.write(this.#held);
    this.#advance(count);
    return times;
  }

  async burst(): Promise<Times> {
    const burst = await this.#tasks.burst(this.#held, BURST);
    this.#advance(BURST);
    return { burst };
  }

  /** After the last write, for `coldGet`. */
  async learnId(): Promise<Times> {
    const middle = Math.floor(this.#held.size / 2);
    this.#known = { id: await this.#tasks.idOf(this.#held, this.#held.from + middle), entry: this.#expected[middle]! };
    return {};
  }

  async coldList(): Promise<Times> {
    return { "cold-list": checked(await this.#tasks.coldList(this.#held), digest(this.#expected)) };
  }

  async coldFind(round: number): Promise<Times> {
    const origins = this.#someOrigins(round, 1);
    return { "cold-find": checked(await this.#tasks.coldFind(this.#held, origins[0]!), this.#digestOf(origins)) };
  }

  async coldGet(): Promise<Times> {
    const { id, entry } = this.#known!;
    return { "cold-get": checked(await this.#tasks.coldGet(this.#held, id), digest([entry])) };
  }

  #advance(count: number): void {
    const { from, size } = this.#held;
    this.#expected = this.#expected.concat(entries(this.#held, from + size, count)).slice(count);
    this.#held.from += count;
  }

  #someOrigins(round: number, count: number): string[] {
    const random = seededRandom(round);
    const pick = (): string => this.#expected[Math.floor(random() * this.#held.size)]!.origin;
    return [...new Set(Array.from({ length: count }, pick))];
  }

  #digestOf(origins: string[]): string {
    const wanted = new Set(origins);
    return digest(this.#expected.filter(({ origin }) => wanted.has(origin)));
  }
}
