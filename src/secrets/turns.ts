const WARN_AFTER = 10_000;

/** Keeps one context's calls on a name in order while one of them takes several steps. */
export interface Turns {
  /** The names that have a queue. */
  busy(): string[];
  /** Runs work of one step: at once, unless the name has a queue. */
  pass<Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  /** Runs work that the name's later calls must wait for. */
  hold<Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  /** Calls an update's `change`. What that asks before its first `await` is a part of it, and so does not wait. */
  inside<Result>(name: string, change: () => Result): Result;
}

function warnOfWait(): void {
  console.warn(
    "webext-logins: a call still waits for secrets.update(). Its change must not await a call on that name.",
  );
}

export function createTurns(): Turns {
  const lastOf = new Map<string, Promise<unknown>>();
  let changing: string | undefined;

  function hold<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const before = lastOf.get(name);
    const warning = before && setTimeout(warnOfWait, WARN_AFTER);
    const result = (async () => {
      await before;
      clearTimeout(warning);
      return work();
    })();
    const leave = (): void => {
      if (lastOf.get(name) === done) lastOf.delete(name);
    };
    const done = result.then(leave, leave);
    lastOf.set(name, done);
    return result;
  }

  return {
    busy: () => [...lastOf.keys()],
    pass: (name, work) => (lastOf.has(name) && name !== changing ? hold(name, work) : work()),
    hold,
    inside(name, change) {
      changing = name;
      try {
        return change();
      } finally {
        changing = undefined;
      }
    },
  };
}
