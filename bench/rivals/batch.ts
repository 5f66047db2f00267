/** Runs one save at a time, and lets the changes that are waiting share the next, as a careful developer would. */
export function batched<Change = void>(
  save: (changes: Change[]) => Promise<unknown>,
): (change: Change) => Promise<unknown> {
  let waiting: Change[] = [];
  let last: Promise<unknown> = Promise.resolve();
  return (change) => {
    if (waiting.push(change) === 1) {
      last = last.then(() => {
        const changes = waiting;
        waiting = [];
        return save(changes);
      });
    }
    return last;
  };
}
