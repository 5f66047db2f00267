import { expect, test } from "vitest";
import { experiment } from "../../src/legacy/index.js";
import { enterExtension } from "./context.js";

const USER = { username: "alice", password: "pw-1", usernameField: "u", passwordField: "p" };
const FORM = { ...USER, formSubmitURL: "https://example.com/page" };

test("an action is stored as its origin, and is still found and removed by its URL", async () => {
  const { logins } = enterExtension();
  expect(await experiment.store(FORM)).toBeUndefined();
  expect(await experiment.search(FORM)).toEqual([
    { ...USER, origin: "https://example.com", formSubmitURL: "https://example.com", realm: null },
  ]);
  await experiment.remove(FORM);
  expect(await logins.count()).toBe(0);
});

test("the origin comes from a realm only if that is a URL", async () => {
  const { logins } = enterExtension();
  await experiment.store({ ...USER, realm: "https://example.com/staff" });
  expect(await logins.search()).toMatchObject([
    { origin: "https://example.com", httpRealm: "https://example.com/staff" },
  ]);
  for (const login of [USER, { ...USER, realm: "Staff" }]) {
    await expect(experiment.store(login)).rejects.toThrow("Must specify origin, formSubmitURL, or realm");
  }
});

test("access goes by the origin alone, and the add-on's own origins need no permission", async () => {
  enterExtension();
  for (const origin of ["https://example.com", "addon:demo", "moz-extension://demo", "moz-extension://1234"]) {
    await experiment.store({ ...USER, origin, formSubmitURL: "https://other.example" });
  }
  for (const origin of ["https://other.example", "addon:other", "moz-extension://5678", "example.com"]) {
    await expect(experiment.store({ ...FORM, origin })).rejects.toMatchObject({ code: "permission" });
    expect(await experiment.search({ origin })).toEqual([]);
  }
  expect(await experiment.search({})).toHaveLength(4);
});

test("an empty query removes all that is reachable, and nothing else", async () => {
  const { logins } = enterExtension();
  const other = await logins.create({ ...USER, origin: "https://other.example", formActionOrigin: "" });
  void experiment.store(FORM);
  await experiment.remove({});
  expect(await logins.search()).toEqual([other]);
});

test("a query that is missing, misspelt or has an undefined origin removes nothing", async () => {
  const { logins } = enterExtension();
  await experiment.store(FORM);
  for (const query of [undefined, { url: "https://example.com" }, { origin: undefined }, { username: 1 }]) {
    await expect(experiment.remove(query)).rejects.toMatchObject({ name: "LoginsError", code: "invalid" });
  }
  expect(await logins.count()).toBe(1);
});

test("remove finishes when someone else removes one of its matches first", async () => {
  const { logins } = enterExtension();
  await experiment.store(FORM);
  const { id } = await logins.create({ httpRealm: "api", username: "", password: "pw" });
  await Promise.all([experiment.remove({}), logins.remove(id)]);
  expect(await logins.count()).toBe(0);
});

test("a trailing callback gets the result, or nothing after a logged failure", async () => {
  const { logged } = enterExtension();
  await new Promise((done) => experiment.store(FORM, done));
  expect(await new Promise((done) => experiment.search({}, done))).toHaveLength(1);
  expect(await new Promise((done) => experiment.store(FORM, done))).toBeUndefined();
  expect(logged.mock.calls).toMatchObject([[{ code: "duplicate" }]]);
});
