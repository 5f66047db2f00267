/** Drops ever smaller runs of steps while `fails` still holds, and gives the shortest failing sequence that it met. */
export async function shrink(steps, fails, maxTries) {
  let shortest = steps;
  let tries = 0;
  for (let size = Math.ceil(steps.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let start = 0; start < shortest.length && tries < maxTries; tries++) {
      const shorter = shortest.toSpliced(start, size);
      const failedAfter = await fails(shorter);
      if (failedAfter) shortest = shorter.slice(0, failedAfter);
      else start += size;
    }
  }
  return shortest;
}
