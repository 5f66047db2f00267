import fc from "fast-check";
import { startFirefox } from "../support/firefox-reference.js";
import { expect, test } from "../support/fixtures.js";

/* global Cc, Ci, loginInfo, Services -- firefoxManager runs inside Firefox */

// Few values, so that keys collide. All are normalised already, because Firefox's store normalises nothing.
const origin = fc.constantFrom(
  "https://example.com",
  "http://example.com",
  "https://www.example.com",
  "http://www.example.com:8080",
  "https://one.co.uk",
  "https://two.co.uk",
);
const username = fc.constantFrom("alice", "Alice", "");
const realm = fc.constantFrom("Staff", "");
const password = fc.constantFrom("one", "two");
const target = fc.oneof(
  fc.record({ formActionOrigin: fc.oneof(origin, fc.constant("")), httpRealm: fc.constant(null) }),
  fc.record({ formActionOrigin: fc.constant(null), httpRealm: realm }),
);
// One at a time: given two, Firefox's add and modify do not name the same one.
const fault = fc.oneof(
  { arbitrary: fc.constant({}), weight: 6 },
  fc.constantFrom(
    { origin: "" },
    { origin: "https://example.com (Staff)" },
    { password: "" },
    { password: "nul\0" },
    { usernameField: "." },
    { passwordField: "two\nlines" },
    { formActionOrigin: null, httpRealm: null },
    { formActionOrigin: "", httpRealm: "Staff" },
  ),
);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const merged = (...parts) => fc.tuple(...parts).map((objects) => Object.assign({}, ...objects));

// Firefox does not check a change to a blank action against other logins, so no update makes one.
const changes = merged(
  some({ origin, username, password, timesUsedIncrement: fc.integer({ min: 1, max: 3 }) }),
  fc.oneof(
    fc.constant({}),
    target.filter(({ formActionOrigin }) => formActionOrigin !== ""),
  ),
  fault,
);
const query = merged(
  some({ origin, schemeUpgrades: fc.boolean(), acceptDifferentSubdomains: fc.boolean() }),
  fc.oneof(
    fc.constant({}),
    fc.record({ formActionOrigin: fc.option(origin) }),
    fc.record({ httpRealm: fc.option(realm) }),
  ),
);
const create = fc.record({
  op: fc.constant("create"),
  login: merged(fc.record({ origin, username, password }), target, fault),
});
const step = fc.oneof(
  create,
  create,
  fc.record({ op: fc.constant("update"), pick: fc.nat(), changes }),
  fc.record({ op: fc.constant("remove"), pick: fc.nat() }),
  fc.record({ op: fc.constant("search"), query }),
);

/** Firefox's own manager behind the names of our API. */
function firefoxManager() {
  const manager = Services.logins;
  const plain = (info) => ({ ...info, id: info.QueryInterface(Ci.nsILoginMetaInfo).guid });
  const find = async (guid) => (await manager.getAllLogins()).find((info) => plain(info).id === guid);
  return {
    create: async (login) => plain(await manager.addLoginAsync(loginInfo(login))),
    async update(id, fields) {
      const bag = Cc["@mozilla.org/hash-property-bag;1"].createInstance(Ci.nsIWritablePropertyBag);
      for (const [name, value] of Object.entries(fields)) bag.setProperty(name, value);
      await manager.modifyLoginAsync(await find(id), bag);
      return plain(await find(id));
    },
    remove: async (id) => manager.removeLoginAsync(await find(id)),
    search: async (wanted) => (await (wanted ? manager.searchLoginsAsync(wanted) : manager.getAllLogins())).map(plain),
  };
}

/** Runs inside a browser, and gives each step's answer. A login is named by the step that created it. */
async function play(steps, logins = globalThis.logins) {
  const living = [];
  const stepOf = new Map();
  const describe = (login) => {
    const fields = ["origin", "formActionOrigin", "httpRealm", "username", "password", "timesUsed"];
    return JSON.stringify([stepOf.get(login.id), ...fields.map((field) => login[field])]);
  };
  const perform = {
    async create({ login }, index) {
      const created = await logins.create(login);
      stepOf.set(created.id, index);
      living.push(created.id);
      return describe(created);
    },
    update: async ({ pick, changes }) => describe(await logins.update(living[pick % living.length], changes)),
    remove: ({ pick }) => logins.remove(living.splice(pick % living.length, 1)[0]).then(() => "removed"),
    search: async ({ query }) => (await logins.search(query)).map(describe),
  };
  const answers = [];
  for (const [index, step] of steps.entries()) {
    const isIdle = "pick" in step && !living.length;
    const answer = isIdle
      ? "no login"
      : await perform[step.op](step, index).catch(({ message }) => `refused: ${message}`);
    answers.push(answer);
  }
  return answers;
}

test("a seeded random run gets the same answers as from Firefox's own manager", async ({ shared }) => {
  const steps = [...fc.sample(step, { seed: 2017, numRuns: 600 }), { op: "search" }];
  const firefox = await startFirefox();
  const theirs = await firefox.run(`return (${play})(args, (${firefoxManager})())`, steps).finally(firefox.close);
  const ours = await (await shared.openPage()).evaluate(play, steps);

  for (const [index, answer] of ours.entries()) expect(answer, JSON.stringify(steps[index])).toEqual(theirs[index]);
  const duplicates = (op) => ours.filter((answer, index) => steps[index].op === op && /already exists/.test(answer));
  expect(duplicates("create").length).toBeGreaterThan(10);
  expect(duplicates("update").length).toBeGreaterThan(3);
  expect(ours.at(-1).length).toBeGreaterThan(20);
});
