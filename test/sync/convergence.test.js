import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { collides } from "../../src/logins/primary-key.js";
import { isSecret, SECRET_REALM } from "../../src/logins/reserved.js";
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
  ...["store", "import", "secret"],
  ...["sync", "sync", "sync", "cut", "cut", "overlap", "restart", "restore"],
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
  /** The ids that each password was seen under. */
  const holders = new Map();
  /** Pairs of a password and the one that replaced it. */
  const replacements = [];
  const replacedSecrets = [];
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
    if (kind === "secret") return setSecret(logins);
    const all = (await replica.dump())
      .filter((login) => !isSecret(login))
      .sort((a, b) => a.password.localeCompare(b.password));
    const target = all[pick % all.length];
    if (kind === "create" || !target) return logins.create({ ...key, password: newPassword() }).then(give, refused);
    if (kind === "touch") return logins.touch(target.id);
    if (kind === "store") return logins.store({ id: target.id, username: target.username, password: target.password });
    if (kind === "import") {
      const row = { ...target, password: newPassword(), timePasswordChanged: pick };
      await logins.import([row], { onConflict: "replace" });
      replacements.push([target.password, row.password]);
      return give(row);
    }
    if (kind === "remove" || kind === "recreate") {
      await logins.remove(target.id);
      if (kind === "recreate") return logins.create(target);
      return passwordsOf(target).forEach((password) => mayBeGone.add(password));
    }
    const changes = { ...(kind !== "password" && key), ...(kind !== "key" && { password: newPassword() }) };
    const updated = await logins.update(target.id, changes).catch((error) => void refused(error));
    if (!updated) return;
    give(updated);
    if (changes.password) replacements.push([target.password, updated.password]);
  }

  async function setSecret(logins) {
    const [old] = await logins.search({ httpRealm: SECRET_REALM });
    const secret = await logins.store({ httpRealm: SECRET_REALM, username: "token", password: newPassword() });
    give(secret);
    mayBeGone.add(secret.password);
    replacedSecrets.push(old?.password);
  }

  async function observe(replica) {
    for (const login of await replica.dump()) {
      seenTogether.push(passwordsOf(login));
      holders.set(login.password, [...(holders.get(login.password) ?? []), login.id]);
    }
  }

  for (const current of steps) {
    const replica = replicas[current.who];
    skew = clockSkews[current.who];
    now += 10;
    if (current.kind === "restart") replica.restart();
    else if (current.kind === "restore") chain.commits.length = current.pick % (chain.commits.length + 1);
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

  for (const replica of [...replicas, ...replicas, ...replicas]) {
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
  for (const login of final.filter(isSecret)) {
    expect(login.history).toEqual([]);
    expect(replacedSecrets).not.toContain(login.password);
  }
  // A fork can put one password into two logins, and each then has its own line of replacements.
  const wasForked = (password) => new Set(holders.get(password)).size > 1;
  for (const [replaced, replacer] of replacements.filter(([password]) => !wasForked(password))) {
    const holder = final.find(({ password }) => password === replaced);
    expect(holder ? passwordsOf(holder) : []).not.toContain(replacer);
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

test("replicas with skewed clocks, cut-off syncs and a restored host converge, and no password is lost or loses to one that it replaced", () =>
  fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: "max" }), skews, simulate), {
    seed: Number(process.env.SEED ?? 20),
    numRuns: Number(process.env.RUNS ?? 200),
    endOnFailure: true,
  }));
