import { expect, test } from "vitest";
import { changesBetween, fieldsOf, valuesOf, withDraft } from "../../extension/manager/detail/draft.js";
import { sortEntries } from "../../extension/manager/list/order.js";
import { findReuse } from "../../extension/manager/list/reuse.js";
import { toEntry } from "../../extension/shared/entries.js";
import { readableOrigin } from "../../extension/shared/hosts.js";
import { LiveEntries } from "../../extension/shared/live-entries.js";
import { filterEntries } from "../../extension/shared/search.js";
import { createMemoryLogins } from "../../src/testing/memory.js";

const toEntries = (logins) => logins.map(toEntry);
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
  const reuse = findReuse(entries);
  expect(entries.map(({ fingerprint }) => reuse.get(fingerprint)?.length)).toEqual([undefined, undefined, 2, 2]);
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

test.each([
  ["bücher", "https://xn--bcher-kva.de"],
  ["BUCHER", "https://xn--bcher-kva.de"],
  ["xn--bcher", "https://xn--bcher-kva.de"],
  ["jose", "https://github.com"],
  ["github.com/", "https://github.com"],
])("a search for %j finds %s", (search, origin) => {
  const entries = toEntries([login("https://xn--bcher-kva.de", "ada"), login("https://github.com", "josé")]);
  expect(filterEntries(entries, search)).toMatchObject([{ origin }]);
});

test.each([
  ["https://bücher.de", true],
  ["https://пример.рф", true],
  ["https://例え.jp", true],
  ["https://аpple.com", false],
  ["https://аррӏе.com", false],
  ["https://ѕсоре.com", false],
  ["https://paypaí.com", false],
])("%s is shown in Unicode: %s", (address, isShown) => {
  const { origin } = new URL(address);
  expect(readableOrigin(origin)).toBe(isShown ? address : origin);
});

test("one site's logins sort together, whatever their subdomains", () => {
  const hosts = ["b.example.co.uk", "mail.a.example", "z.a.example", "a.example", "accounts.c.example"];
  const entries = toEntries(hosts.map((host) => login(`https://${host}`, "ada")));
  expect(sortEntries(entries, { order: "site", reuse: new Map() }).map(({ origin }) => origin.slice(8))).toEqual([
    "a.example",
    "mail.a.example",
    "z.a.example",
    "accounts.c.example",
    "b.example.co.uk",
  ]);
});

test("a change that is made while the list is being read is not lost", async () => {
  const logins = createMemoryLogins();
  const removed = await logins.create(login("https://a.example", "removed"));
  const stale = await logins.search();
  let answer, listing;
  const slow = { ...logins, search: () => new Promise((resolve) => (answer = resolve)) };
  new LiveEntries(slow, { onChange: (latest) => (listing = latest) });
  await logins.remove(removed);
  await logins.create(login("https://a.example", "added"));
  answer(stale);
  await expect.poll(() => listing?.entries).toMatchObject([{ username: "added" }]);
});

test("a login whose id changes is listed once", async () => {
  const logins = createMemoryLogins();
  const { id } = await logins.create(login("https://a.example", "ada"));
  let listing;
  new LiveEntries(logins, { onChange: (latest) => (listing = latest) });
  await expect.poll(() => listing?.entries).toHaveLength(1);
  await logins.update(id, { id: "other" });
  await expect.poll(() => listing.entries).toMatchObject([{ id: "other" }]);
});
