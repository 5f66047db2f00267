/**
 * Runs `work` one at a time. Calls made during a run share one further run,
 * so each call settles after a run that began no earlier than it did.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let waiting = false;
  const start = (): Promise<void> => {
    waiting = false;
    return work();
  };
  return () => {
    if (!waiting) last = last.then(start, start);
    waiting = true;
    return last;
  };
}
