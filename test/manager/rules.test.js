import { expect, test } from "vitest";
import { changesBetween, fieldsOf, valuesOf, withDraft } from "../../extension/manager/detail/draft.js";
import { filterEntries } from "../../extension/manager/list/arrange.js";
import { coalesce } from "../../extension/shared/coalesce.js";
import { toEntries } from "../../extension/shared/entries.js";

const login = (origin, username, password = "pw") => ({
  origin,
  username,
  password,
  httpRealm: null,
  formActionOrigin: origin,
});

test.each([
  ["example.com", "https://example.com"],
  [" localhost:8080/x ", "https://localhost:8080/x"],
  ["[::1]:8443", "https://[::1]:8443"],
  ["http://example.com", "http://example.com"],
  ["imap://mail.example", "imap://mail.example"],
  [" ", ""],
])("the typed address %j is sent as %j", (address, origin) => {
  expect(fieldsOf({ ...valuesOf(undefined, "id"), address }).origin).toBe(origin);
});

test("a form's action follows an edited address only if it was the same", () => {
  const changes = (formActionOrigin) => {
    const stored = valuesOf({ ...login("https://a.example", "ada"), formActionOrigin }, "id");
    return changesBetween(stored, withDraft(stored, { address: "b.example" }));
  };
  expect(changes("https://a.example")).toEqual({ origin: "https://b.example", formActionOrigin: "https://b.example" });
  expect(changes("https://sso.example")).toEqual({ origin: "https://b.example" });
  expect(changes("")).toEqual({ origin: "https://b.example" });
});

test("entries hold no password, and one account's several logins are not reuse", () => {
  const entries = toEntries([
    login("http://a.example", "ada", "one"),
    login("https://www.a.example", "ada", "one"),
    login("https://b.example", "ada", "two"),
    login("https://c.example", "ada", "two"),
  ]);
  expect(entries.map(({ reusedBy }) => reusedBy?.length)).toEqual([undefined, undefined, 2, 2]);
  for (const entry of entries) expect(entry).not.toHaveProperty("password");
});

test.each([
  ["ADA b.ex", ["https://b.example"]],
  ["https://a.example/sign-in?next=1", ["https://a.example"]],
  ["  ", ["https://a.example", "https://b.example"]],
  [".*", []],
])("a search for %j finds %j", (search, origins) => {
  const entries = toEntries([login("https://a.example", "ada"), login("https://b.example", "ada")]);
  expect(filterEntries(entries, search).map(({ origin }) => origin)).toEqual(origins);
});

test("calls during a run share one more run, and wait for it", async () => {
  const finishers = [];
  const run = coalesce(() => new Promise((resolve) => finishers.push(resolve)));
  const first = run();
  await expect.poll(() => finishers.length).toBe(1);
  let settled = false;
  const later = Promise.race([run(), run(), run()]).then(() => (settled = true));
  finishers[0]();
  await first;
  await expect.poll(() => finishers.length).toBe(2);
  expect(settled).toBe(false);
  finishers[1]();
  await later;
  expect(finishers).toHaveLength(2);
});
