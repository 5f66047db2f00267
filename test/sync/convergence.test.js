import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { collides } from "../../src/logins/primary-key.js";
import { createReplica } from "../vault/replica.js";
import { createChain } from "./chain.js";

afterEach(() => vi.restoreAllMocks());

const key = fc.record({
  origin: fc.constantFrom("https://a.example", "https://b.example"),
  username: fc.constantFrom("ann", "bob"),
  formActionOrigin: fc.constantFrom("", "https://x.example", "https://y.example"),
});
const kind = fc.constantFrom(
  ...["create", "create", "password", "password", "key", "both", "touch", "remove", "recreate"],
  ...["sync", "sync", "sync", "cut", "cut", "overlap", "restart"],
);
const step = fc.record({ kind, who: fc.nat(2), pick: fc.nat(20), key, message: fc.nat(3) });
const skews = fc.array(fc.integer({ min: -100_000, max: 100_000 }), { minLength: 3, maxLength: 3 });

const passwordsOf = (login) => [login.password, ...login.history.map(({ password }) => password)];

async function simulate(steps, clockSkews) {
  const replicas = [createReplica(), createReplica(), createReplica()];
  const chain = createChain();
  const mayBeGone = new Set();
  /** The origins that someone gave each password to. */
  const givenTo = new Map();
  const seenTogether = [];
  let now = 1_000_000;
  let skew = 0;
  let ids = 0;
  vi.spyOn(Date, "now").mockImplementation(() => now + skew);
  // Ids break ties, so they are part of the seed.
  vi.spyOn(crypto, "randomUUID").mockImplementation(() => `id-${(++ids * 7919) % 10_007}`);
  const newPassword = () => `password-${now++}`;
  const give = ({ password, origin }) => givenTo.set(password, [...(givenTo.get(password) ?? []), origin]);
  const refused = (error) => expect(error.code).toBe("duplicate");

  async function edit(replica, { kind, pick, key }) {
    const { logins } = replica;
    const all = (await replica.dump()).sort((a, b) => a.password.localeCompare(b.password));
    const target = all[pick % all.length];
    if (kind === "create" || !target) return logins.create({ ...key, password: newPassword() }).then(give, refused);
    if (kind === "touch") return logins.touch(target.id);
    if (kind === "remove" || kind === "recreate") {
      await logins.remove(target.id);
      if (kind === "recreate") return logins.create(target);
      return passwordsOf(target).forEach((password) => mayBeGone.add(password));
    }
    const changes = { ...(kind !== "password" && key), ...(kind !== "key" && { password: newPassword() }) };
    await logins.update(target.id, changes).then(give, refused);
  }

  async function observe(replica) {
    for (const login of await replica.dump()) seenTogether.push(passwordsOf(login));
  }

  for (const current of steps) {
    const replica = replicas[current.who];
    skew = clockSkews[current.who];
    now += 10;
    if (current.kind === "restart") replica.restart();
    else if (current.kind === "sync") await replica.sync(chain.request);
    else if (current.kind === "cut") {
      await replica.sync(chain.cutAt(current.message)).catch((error) => expect(error.message).toBe("cut off"));
    } else if (current.kind === "overlap") {
      // An edit here, and a whole sync elsewhere, both while this sync waits for the host.
      let count = 0;
      await replica.sync(async (op, params) => {
        if (count++ === current.message % 2) {
          await edit(replica, { ...current, kind: ["password", "key", "remove"][current.pick % 3] });
          if (current.message > 1) await replicas[(current.who + 1) % 3].sync(chain.request);
        }
        return chain.request(op, params);
      });
    } else await edit(replica, current);
    await observe(replica);
  }

  for (const replica of [...replicas, ...replicas]) {
    await replica.sync(chain.request);
    await observe(replica);
  }
  const [final, ...others] = await Promise.all(replicas.map((replica) => replica.dump()));
  for (const other of others) expect(other).toEqual(final);
  expect([...chain.state().values()].filter(Boolean).sort((a, b) => (a.id < b.id ? -1 : 1))).toEqual(final);
  for (const login of final) {
    expect(final.filter((other) => collides(login, other))).toEqual([login]);
    expect(givenTo.get(login.password)).toContain(login.origin);
  }
  const kept = new Set(final.flatMap(passwordsOf));
  // The limit excuses a password only if it shared a login with one that was in a full history.
  const inFullHistory = new Set(seenTogether.filter((passwords) => passwords.length === 11).flat());
  const crowdedOut = seenTogether.filter((passwords) => passwords.some((other) => inFullHistory.has(other))).flat();
  const isExcused = (password) => mayBeGone.has(password) || crowdedOut.includes(password);
  expect([...givenTo.keys()].filter((password) => !kept.has(password) && !isExcused(password))).toEqual([]);

  const commits = chain.commits.length;
  for (const replica of replicas) {
    replica.writes = [];
    expect(await replica.sync(chain.request)).toEqual({ pushed: 0, pulled: 0 });
    expect(replica.writes).toEqual([]);
  }
  expect(chain.commits).toHaveLength(commits);
  vi.restoreAllMocks();
}

test("three replicas with skewed clocks and cut-off syncs converge, keep the primary key and lose no password", () =>
  fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: "max" }), skews, simulate), {
    seed: Number(process.env.SEED ?? 20),
    numRuns: Number(process.env.RUNS ?? 200),
    endOnFailure: true,
  }));
