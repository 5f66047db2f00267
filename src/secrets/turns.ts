// Keeps one context's calls on a name in order while one of them takes several steps.

/** A `change` that awaits a call on its own name would wait for ever, in silence. */
const WARN_AFTER = 10_000;

/** For each name that has a queue, what settles when the last call in it has ended. */
export type Queues = Map<string, Promise<unknown>>;

/** The end of the queue whose `change` is on the call stack. */
let changing: Promise<unknown> | undefined;

async function runAfter<Result>(before: Promise<unknown> | undefined, work: () => Promise<Result>): Promise<Result> {
  const warning = setTimeout(
    () => console.warn("webext-logins: update() still runs. Its change must not await its own name."),
    WARN_AFTER,
  );
  await before;
  clearTimeout(warning);
  return work();
}

/** Runs work that the name's later calls must wait for. */
export function enqueue<Result>(queues: Queues, name: string, work: () => Promise<Result>): Promise<Result> {
  const result = runAfter(queues.get(name), work);
  const leave = (): void => {
    if (queues.get(name) === done) queues.delete(name);
  };
  const done = result.then(leave, leave);
  queues.set(name, done);
  return result;
}

/** Runs work of one step: at once, unless the name has a queue. */
export function inTurn<Result>(queues: Queues, name: string, work: () => Promise<Result>): Promise<Result> {
  const mustWait = queues.has(name) && queues.get(name) !== changing;
  return mustWait ? enqueue(queues, name, work) : work();
}

/** Calls an update's `change`. What that asks before its first `await` is a part of it, and so does not wait. */
export function callChange<Result>(queues: Queues, name: string, change: () => Result): Result {
  changing = queues.get(name);
  try {
    return change();
  } finally {
    changing = undefined;
  }
}
