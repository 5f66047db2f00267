// The old APIs did their work at once, so their callers never wait. The public API keeps single calls in order; this
// queue does the same for work of several calls, such as a search and then a removal.

import { attempt } from "../logins/attempt.js";

const waiting: (() => void)[] = [];
let isHeld = false;

function drain(): void {
  while (!isHeld && waiting.length) waiting.shift()!();
}

/** Starts work whose one call to the API comes before its first `await`. Neighbours can share a transaction. */
export function inOrder<Result>(work: () => Promise<Result>): Promise<Result> {
  return new Promise((resolve) => {
    waiting.push(() => resolve(attempt(work)));
    drain();
  });
}

/** Starts work of several steps. Later work waits until it has settled. */
export function holdingOrder<Result>(work: () => Promise<Result>): Promise<Result> {
  return inOrder(async () => {
    isHeld = true;
    try {
      return await work();
    } finally {
      isHeld = false;
      queueMicrotask(drain);
    }
  });
}
