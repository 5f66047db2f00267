/** Starts work at once, and turns what it throws into a rejection. */
export async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  return work();
}
