// api.json holds model-written cases for rules that Mozilla's sources and tests establish; `rule` names the file.
//
// A case creates the logins in `given`, calls `op` of its `surface` with `args`, and checks each key of `expect`:
//   error          the call fails like this, and the vault is unchanged
//   result         the result has at least these keys
//   matches        the result is these of `given`, by index, in any order
//   count, after   the vault afterwards; `disabledHosts` is its never-save list
//   events         what observers were told
// `$id:N` is the id of `given[N]`, `$now` is the time of the call, and `guid` is a login's id.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const CASES = JSON.parse(readFileSync(new URL("api.json", import.meta.url), "utf8"));

export function casesFor(surface) {
  const cases = CASES.filter((testCase) => testCase.surface === surface);
  assert.ok(cases.length, `There are no cases for ${surface}`);
  return cases;
}

function withIds(value, given) {
  return JSON.parse(JSON.stringify(value), (_, inner) => (/^\$id:\d+$/.test(inner) ? given[inner.slice(4)].id : inner));
}

const guidAsId = ({ guid, ...login }) => (guid ? { id: guid, ...login } : login);

/** `actual` has all that `expected` lists. Arrays must be of one length. */
function assertHas(actual, expected, path, isNow) {
  if (expected === "$now") return assert.ok(isNow(actual), `${path} is ${actual}, not the time of the call`);
  if (expected === null || typeof expected !== "object") {
    return assert.equal(actual, expected, `${path} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
  }
  assert.ok(actual, `${path} is ${actual}`);
  if (Array.isArray(expected)) assertHas(actual.length, expected.length, `${path}.length`, isNow);
  for (const [key, inner] of Object.entries(expected)) assertHas(actual[key], inner, `${path}.${key}`, isNow);
}

/**
 * Runs one case on an empty vault, and throws if it fails.
 *
 * @param {object} surface
 * @param {object} surface.logins The API, to seed and inspect the vault.
 * @param {(op: string, args: unknown[]) => Promise<unknown>} [surface.perform] Makes the call. Default: on `logins`.
 * @param {(found: object, login: object) => boolean} [surface.isSame] Whether a result is this login. Default: by id.
 * @param {() => unknown} [surface.events] Gives what observers were told since `perform` began.
 */
export async function runCase(testCase, surface) {
  const { logins, perform = (op, args) => logins[op](...args), isSame = (a, b) => a.id === b.id, events } = surface;
  const given = [];
  for (const login of testCase.given) given.push(await logins.create(guidAsId(login)));
  for (const host of testCase.context?.disabledHosts ?? []) await logins.setSavingEnabled(host, false);
  const { args, expect } = withIds(testCase, given);

  const start = Date.now();
  const [{ status, value, reason }] = await Promise.allSettled([perform(testCase.op, args)]);
  const end = Date.now();
  if (status === "rejected" && !expect.error) throw reason;

  // Firefox rounds the clock to a millisecond, either way.
  const has = (actual, expected, path) => assertHas(actual, expected, path, (at) => at >= start - 2 && at <= end + 2);
  const checks = {
    async error(expected) {
      has(reason, expected, "error");
      assert.deepEqual(await logins.search(), given);
    },
    result: (expected) => has(value, expected, "result"),
    matches(expected) {
      const indexes = value.map((found) => given.findIndex((login) => isSame(found, login)));
      assert.deepEqual(indexes.sort(), expected.toSorted());
    },
    count: async (expected) => has(await logins.count(), expected, "count"),
    after: async (expected) => has(await logins.search(), expected.map(guidAsId), "after"),
    disabledHosts: async (expected) => assert.deepEqual(await logins.getDisabledOrigins(), expected),
    events: async (expected) => has(await events(), expected, "events"),
  };
  for (const [key, expected] of Object.entries(expect)) await checks[key](expected);
}
