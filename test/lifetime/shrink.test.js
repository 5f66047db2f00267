import { expect, test } from "vitest";
import { shrink } from "./shrink.js";

test("a failing sequence is cut down to the steps that make it fail", async () => {
  const steps = Array.from({ length: 100 }, (_, index) => index);
  const fails = async (some) => (some.includes(17) && some.includes(80) ? some.indexOf(80) + 1 : undefined);
  expect(await shrink(steps, fails, 200)).toEqual([17, 80]);
});
