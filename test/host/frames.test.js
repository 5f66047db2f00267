import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMessage, readMessages } from "../../src/host/frames.js";
import { frame } from "./support/host.js";

const SEEDED = { seed: 4, numRuns: 1000 };
const messages = fc.array(fc.jsonValue({ stringUnit: "binary", maxDepth: 3 }), { minLength: 1, maxLength: 4 });
const encode = (values) => Buffer.concat(values.flatMap(encodeMessage));

async function decode(chunks, maxLength) {
  const read = [];
  try {
    for await (const message of readMessages(chunks, maxLength)) read.push(JSON.stringify(message));
    return { read };
  } catch (error) {
    expect(error).toMatchObject({ reason: "hostFailed", message: expect.stringMatching(/^Malformed native message/) });
    return { read, fault: error.message };
  }
}

function cut(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

test("messages come through whole, however the stream is cut", () =>
  fc.assert(
    fc.asyncProperty(messages, fc.integer({ min: 1, max: 40 }), async (values, size) => {
      expect(await decode(cut(encode(values), size))).toEqual({ read: values.map((value) => JSON.stringify(value)) });
    }),
    SEEDED,
  ));

test("a damaged stream gives what came before the damage, and no error but the clear one", () =>
  fc.assert(
    fc.asyncProperty(messages, messages, fc.nat(), fc.nat(8), fc.uint8Array(), async (good, rest, at, drop, noise) => {
      const tail = encode(rest);
      at %= tail.length;
      const bytes = Buffer.concat([encode(good), tail.subarray(0, at), noise, tail.subarray(at + drop)]);
      const outcome = await decode([bytes]);
      expect(outcome.read.slice(0, good.length)).toEqual(good.map((value) => JSON.stringify(value)));
      expect(await decode(cut(bytes, 1))).toEqual(outcome);
    }),
    SEEDED,
  ));

test("a frame of any JSON is a part or the clear error", () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(fc.jsonValue(), fc.record({ part: fc.json(), more: fc.jsonValue() })), async (value) => {
      const { read, fault } = await decode([frame(JSON.stringify(value))]);
      expect([read.length, !!fault]).toEqual(typeof value?.part === "string" && !value.more ? [1, false] : [0, true]);
    }),
    SEEDED,
  ));

test.each(["語", "🔑", '"', "\\", "\u0001", "\ud800"])(
  "no frame of a long run of %j is over a browser's limit",
  async (unit) => {
    for (const text of [unit.repeat(700_000), `x${unit.repeat(700_000)}`]) {
      const frames = encodeMessage(text);
      expect(Math.max(...frames.map(({ length }) => length - 4))).toBeLessThanOrEqual(1024 * 1024);
      expect((await decode(frames)).read[0] === JSON.stringify(text)).toBe(true);
    }
  },
);

test("parts that never end are refused at the limit", async () => {
  function* endless() {
    for (;;) yield frame('{"part":"0123456789","more":true}');
  }
  expect((await decode(endless(), 1000)).fault).toMatch(/over the limit of 1000 characters/);
});
