/** Starts work at once, and turns what it throws into a rejection. */
export function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  // An async function would wrap the work's promise in one more, which a quick lookup notices.
  try {
    return Promise.resolve(work());
  } catch (error) {
    return Promise.reject(error);
  }
}
