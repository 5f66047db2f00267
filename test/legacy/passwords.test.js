import { expect, test, vi } from "vitest";
import { passwords, sdkRequire } from "../../src/legacy/index.js";
import { enterExtension } from "./context.js";
import { callSdk } from "./perform.js";

const BLANK = { formSubmitURL: null, realm: null, usernameField: "", passwordField: "" };
const OWN = { realm: "api", username: "alice", password: "pw-1" };
const AUTH = { ...OWN, url: "https://example.com" };
const FORM = {
  ...AUTH,
  realm: null,
  formSubmitURL: "https://post.example.com",
  usernameField: "u",
  passwordField: "p",
};

test("each kind of credential comes back with exactly the SDK's seven fields", async () => {
  enterExtension();
  for (const credential of [OWN, AUTH, FORM]) {
    expect(await callSdk("store", credential)).toBeUndefined();
    expect(await callSdk("search", credential)).toEqual([{ ...BLANK, url: "addon:demo", ...credential }]);
    await callSdk("remove", credential);
  }
  expect(await callSdk("search", {})).toEqual([]);
});

test("calls take effect in the order made, with the values that they had then", async () => {
  enterExtension();
  const credential = { ...OWN };
  passwords.store(credential);
  passwords.remove(credential);
  credential.password = "pw-2";
  passwords.store(credential);
  const found = callSdk("search", {});
  passwords.remove(credential);
  expect(await found).toMatchObject([{ password: "pw-2" }]);
  expect(await callSdk("search", {})).toEqual([]);
});

test("whatever a search finds can be removed unbound, even logins that the SDK could not store", async () => {
  const { logins, logged } = enterExtension();
  await logins.create({ origin: "https://example.com", formActionOrigin: "", username: "", password: "pw" });
  await logins.create({ origin: "chrome://Name", httpRealm: "", username: "bob", password: "pw" });
  await callSdk("store", FORM);
  (await callSdk("search", {})).forEach(passwords.remove);
  expect(await callSdk("search", {})).toEqual([]);
  expect(logged).not.toHaveBeenCalled();
});

test.each(Object.keys(FORM).filter((field) => field !== "realm"))("remove needs the credential's %s", async (field) => {
  const { logins } = enterExtension();
  await callSdk("store", FORM);
  const { [field]: omitted, ...rest } = FORM;
  await expect(callSdk("remove", rest)).rejects.toMatchObject({ code: "notFound", message: "No matching logins" });
  expect(await logins.count()).toBe(1);
});

test("a realm credential that was stored with field names is removed by the same values", async () => {
  const { logins } = enterExtension();
  await callSdk("store", { ...AUTH, usernameField: "u" });
  await callSdk("remove", { ...AUTH, usernameField: "u" });
  expect(await logins.count()).toBe(0);
});

test("a search has no wildcards, and an unknown key matches nothing", async () => {
  const { logins } = enterExtension();
  await logins.create({ origin: "https://example.com", formActionOrigin: "", username: "alice", password: "pw" });
  for (const query of [
    { formSubmitURL: "https://example.com" },
    { realm: "" },
    { colour: "red" },
    { url: "about:blank" },
  ]) {
    expect(await callSdk("search", query)).toEqual([]);
  }
  expect(await callSdk("search", { realm: null })).toHaveLength(1);
});

test("a malformed URL is refused, and quoted unless it may hold a secret", async () => {
  enterExtension();
  await expect(callSdk("store", { ...OWN, url: "example.com" })).rejects.toThrow("malformed URI: example.com");
  await expect(callSdk("search", { url: undefined })).rejects.toThrow("malformed URI: undefined");
  await expect(callSdk("search", { url: "//me:secret@example.com" })).rejects.toThrow(/^malformed URI: \(not shown\)$/);
});

test("even an error that is known at once is given later", async () => {
  enterExtension();
  const onError = vi.fn();
  passwords.store({ url: "malformed", onError });
  passwords.search({ onError });
  expect(onError).not.toHaveBeenCalled();
  await vi.waitFor(() => expect(onError.mock.calls).toMatchObject([[{ field: "url" }], [{ field: "onComplete" }]]));
});

test("what onComplete throws goes to onError, and with no onError to the log", async () => {
  const { logged } = enterExtension();
  const error = new Error("from the callback");
  const onComplete = () => {
    throw error;
  };
  expect(await new Promise((onError) => passwords.search({ onComplete, onError }))).toBe(error);
  passwords.search({ onComplete });
  await vi.waitFor(() => expect(logged.mock.calls).toEqual([[error]]));
});

test("the callbacks are taken off the options, so that they can be passed on", async () => {
  const { logins } = enterExtension();
  const onComplete = vi.fn(() => passwords.remove(options));
  const options = { ...OWN, onComplete };
  passwords.store(options);
  expect(options).toEqual(OWN);
  await vi.waitFor(() => expect(onComplete).toHaveBeenCalledOnce());
  await callSdk("search", {});
  expect(await logins.count()).toBe(0);
});

test("sdkRequire has both names of each module, and names one that it lacks", () => {
  enterExtension();
  expect([sdkRequire("sdk/passwords"), sdkRequire("passwords")]).toEqual([passwords, passwords]);
  for (const name of ["sdk/self", "self"]) expect({ ...sdkRequire(name) }).toEqual({ id: "demo", uri: "addon:demo" });
  for (const name of ["sdk/tabs", "toString"])
    expect(() => sdkRequire(name)).toThrow(`Module ${name} is not available`);
});
