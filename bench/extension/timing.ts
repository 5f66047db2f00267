/** Gives the milliseconds that `work` took, and its result. */
export async function timed<Result>(work: () => Promise<Result>): Promise<[ms: number, result: Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

/** Works on one item after another until they or the milliseconds run out. Gives the mean time, and the results. */
export async function timedEach<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
  limit = Infinity,
): Promise<[mean: number, results: Result[]]> {
  const results: Result[] = [];
  const start = performance.now();
  for (const item of items) {
    results.push(await work(item));
    if (performance.now() - start > limit) break;
  }
  return [(performance.now() - start) / results.length, results];
}

/** The mean time of a call, over as many passes as it takes to be well above the clock's step. */
export async function meanOfPasses<Item>(items: Item[], work: (item: Item) => Promise<unknown>): Promise<number> {
  const start = performance.now();
  let calls = 0;
  do {
    for (const item of items) await work(item);
    calls += items.length;
  } while (performance.now() - start < 40);
  return (performance.now() - start) / calls;
}
