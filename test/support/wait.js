import { setTimeout as sleep } from "node:timers/promises";

/** Polls until `check` gives something truthy, and gives that. A check that throws is tried again. */
export async function waitFor(what, check, timeout = 90_000) {
  let cause;
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(25)) {
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Timed out waiting for ${what}`, { cause });
}
