import { expect, test } from "vitest";
import { hash } from "../../src/argon2/hash.js";
import { argon2id } from "../../src/argon2/index.js";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const filled = (length, byte) => new Uint8Array(length).fill(byte);

test("the hash gives the Argon2id vector of RFC 9106, section 5.3", async () => {
  const options = { m: 32, t: 3, p: 4, dkLen: 32, key: filled(8, 3), personalization: filled(12, 4) };
  expect(hex(await hash(filled(32, 1), filled(16, 2), options))).toBe(
    "0d640df58d78766c08c037a34a8b53c9d01ef0452d75b65eb52520e96b01e659",
  );
});

test("derive gives a vector of the reference implementation, so each cost reaches the right parameter", async () => {
  const costs = { memory: 256, passes: 2, lanes: 1 };
  expect(hex(await argon2id.derive(Buffer.from("password"), Buffer.from("somesalt"), costs))).toBe(
    "9dfeb910e80bad0311fee20f9c0e2b12c17987b4cac90c2ef54d5b3021c68bfe",
  );
});

test("a new password costs 64 MiB and 3 passes", () => {
  expect(argon2id.costs).toEqual({ memory: 65_536, passes: 3, lanes: 4 });
  expect(argon2id.accepts(argon2id.costs)).toBe(true);
});

test.each([{ memory: 8 }, { memory: 2 ** 22 }, { memory: "65536" }, { passes: 1 }, { passes: 1e6 }, { lanes: 0 }])(
  "the stored cost %o is refused",
  (change) => expect(argon2id.accepts({ ...argon2id.costs, ...change })).toBe(false),
);
