import { expect, test } from "vitest";
import { CLASSES, generatePassword } from "../../extension/shared/generator.js";

function seededBytes(state) {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 24;
}

test("every password has 20 characters, some of each class, and none repeats", () => {
  const passwords = Array.from({ length: 500 }, () => generatePassword({ length: 20 }));
  expect(new Set(passwords).size).toBe(500);
  for (const password of passwords) expect(password).toMatch(/^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^a-zA-Z\d]).{20}$/);
});

test("the length is as asked, within its bounds", () => {
  expect([1, 8, 33, 64, 999].map((length) => generatePassword({ length }).length)).toEqual([8, 8, 33, 64, 64]);
});

test("no character of a class is favoured over another", () => {
  const randomByte = seededBytes(1);
  const counts = {};
  for (let round = 0; round < 20_000; round++) {
    for (const character of generatePassword({ length: 20, randomByte }))
      counts[character] = (counts[character] ?? 0) + 1;
  }
  // A plain remainder would give the last symbols three bytes in 256, and the first four.
  for (const members of CLASSES) {
    const ofClass = [...members].map((character) => counts[character]);
    expect(Math.max(...ofClass) / Math.min(...ofClass)).toBeLessThan(1.1);
  }
});
