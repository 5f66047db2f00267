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

/** What some jobs have come to. */
interface Outcome {
  /** Each job's committed changes. */
  changes: Change[][];
  /** Each resolves or rejects one job's promise. */
  answers: (() => void)[];
}

/** Runs all work on a vault in the order asked for. A result is given only once what it rests on is durable. */
export class JobQueue {
  readonly keeper: Keeper;
  /** Each runs after a job that changed logins, whoever asked for it, and shares that job's transaction. */
  readonly beforeCommit: ((tables: Tables, changes: Change[]) => void | Promise<void>)[] = [];
  readonly #onSettled: (changes: Change[][]) => void;
  readonly #waiting: Job[] = [];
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
      this.#waiting.push({ ...work, resolve, reject });
      if (!this.#isDraining) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    // Lets the calls of one turn gather.
    await Promise.resolve();
    while (this.#waiting.length) {
      const { changes, answers } = await this.#runJobs(this.#takeJobs());
      this.#onSettled(changes);
      for (const answer of answers) answer();
    }
    this.#isDraining = false;
  }

  /** One job that runs alone, or all the jobs before the next such one. */
  #takeJobs(): Job[] {
    const firstAlone = this.#waiting.findIndex((job) => job.alone);
    if (firstAlone < 0) return this.#waiting.splice(0);
    return this.#waiting.splice(0, Math.max(firstAlone, 1));
  }

  async #runJobs(jobs: Job[]): Promise<Outcome> {
    const first = jobs[0]!;
    try {
      if (!first.alone) return await this.#runShared(jobs);
      const result = await first.alone(this.keeper);
      return { changes: [], answers: [() => first.resolve(result)] };
    } catch (error) {
      return { changes: [], answers: jobs.map((job) => () => job.reject(error)) };
    }
  }

  async #runShared(jobs: Job[]): Promise<Outcome> {
    const tables = this.keeper.readyTables ?? (await this.keeper.open());
    const { store, logins } = tables;
    const outcome: Outcome = { changes: [], answers: [] };
    for (const job of jobs) {
      const rollBack = store.savepoint();
      try {
        const result = await job.shared!(tables);
        if (logins.changes.length) {
          for (const hook of this.beforeCommit) await hook(tables, logins.changes);
          outcome.changes.push(logins.changes);
        }
        outcome.answers.push(() => job.resolve(result));
      } catch (error) {
        if (rollBack()) logins.forgetIds();
        outcome.answers.push(() => job.reject(error));
      }
      logins.changes = [];
      // Storage failed or went away under the job, so what is in memory may no longer be what is stored.
      if (this.keeper.tables !== tables && store.isDirty) throw interruptedError();
    }
    try {
      if (store.isDirty) await store.commit();
    } catch (error) {
      this.keeper.forget();
      throw error;
    }
    return outcome;
  }
}
