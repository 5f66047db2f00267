import { interruptedError } from "./errors.js";
import type { Keeper, Tables } from "./keeper.js";
import type { Change } from "./login-table.js";

interface Job {
  /** A job on the tables. Neighbours in the queue share one transaction. */
  shared?(tables: Tables): unknown;
  /** A job on the keys, which runs alone. */
  alone?(keeper: Keeper): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Runs all work on a vault in the order asked for. A result is given only once what it rests on is durable. */
export class Vault {
  readonly keeper: Keeper;
  /** Each runs after a job that changed logins, whoever asked for it, and shares that job's transaction. */
  readonly beforeCommit: ((tables: Tables, changes: Change[]) => void | Promise<void>)[] = [];
  readonly #onSettled: (changes: Change[][]) => void;
  readonly #queue: Job[] = [];
  #isDraining = false;

  /** `onSettled` gets each job's committed changes, before the jobs' promises settle. */
  constructor(keeper: Keeper, onSettled: (changes: Change[][]) => void) {
    this.keeper = keeper;
    this.#onSettled = onSettled;
  }

  /** If `job` throws, its changes are taken back. */
  run<Result>(job: (tables: Tables) => Result | Promise<Result>): Promise<Result> {
    return this.#enqueue({ shared: job });
  }

  runAlone<Result>(job: (keeper: Keeper) => Result | Promise<Result>): Promise<Result> {
    return this.#enqueue({ alone: job });
  }

  #enqueue<Result>(work: Pick<Job, "shared" | "alone">): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ ...work, resolve, reject });
      if (!this.#isDraining) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    // Lets the calls of one turn gather.
    await Promise.resolve();
    while (this.#queue.length) {
      const firstAlone = this.#queue.findIndex((job) => job.alone);
      const jobs = this.#queue.splice(0, firstAlone < 0 ? Infinity : firstAlone || 1);
      const changes: Change[][] = [];
      let outcomes: (() => void)[];
      try {
        outcomes = await (firstAlone ? this.#runShared(jobs, changes) : this.#runAlone(jobs[0]!));
      } catch (error) {
        changes.length = 0;
        outcomes = jobs.map((job) => () => job.reject(error));
      }
      this.#onSettled(changes);
      for (const settle of outcomes) settle();
    }
    this.#isDraining = false;
  }

  async #runAlone(job: Job): Promise<(() => void)[]> {
    const result = await job.alone!(this.keeper);
    return [() => job.resolve(result)];
  }

  async #runShared(jobs: Job[], changes: Change[][]): Promise<(() => void)[]> {
    const tables = await this.keeper.open();
    const { store, logins } = tables;
    const outcomes: (() => void)[] = [];
    for (const job of jobs) {
      const rollBack = store.savepoint();
      try {
        const result = await job.shared!(tables);
        if (logins.changes.length) {
          for (const hook of this.beforeCommit) await hook(tables, logins.changes);
          changes.push(logins.changes);
        }
        outcomes.push(() => job.resolve(result));
      } catch (error) {
        if (rollBack()) logins.forgetIds();
        outcomes.push(() => job.reject(error));
      }
      logins.changes = [];
      // Storage failed or went away under the job, so what is in memory may no longer be what is stored.
      if (this.keeper.tables !== tables && store.isDirty) throw interruptedError();
    }
    if (store.isDirty) {
      await store.commit().catch((error) => {
        this.keeper.forget();
        throw error;
      });
    }
    return outcomes;
  }
}
