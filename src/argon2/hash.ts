import { argon2idAsync, type ArgonOpts } from "@noble/hashes/argon2.js";

/** How long the hash runs before it lets other work in. Each pause can cost a timer's 4 ms. */
const SLICE_MILLISECONDS = 25;

interface Scheduler {
  postTask<Result>(task: () => Promise<Result>, options: { priority: "background" }): Promise<Result>;
}

/** Argon2id, in slices between which the context's other work runs. */
export function hash(password: Uint8Array, salt: Uint8Array, options: ArgonOpts): Promise<Uint8Array> {
  const run = (): Promise<Uint8Array> => argon2idAsync(password, salt, { ...options, asyncTick: SLICE_MILLISECONDS });
  // The library pauses with `scheduler.yield`, which goes ahead of waiting messages unless its task is of low priority.
  const { scheduler } = globalThis as { scheduler?: Scheduler };
  return scheduler?.postTask ? scheduler.postTask(run, { priority: "background" }) : run();
}
