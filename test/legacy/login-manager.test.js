import { expect, test, vi } from "vitest";
import { loadXpcom } from "../../src/legacy/index.js";
import { enterExtension } from "./context.js";

const SITE = "https://example.com";
const TOPIC = "passwordmgr-storage-changed";

async function start() {
  const context = enterExtension();
  const { Components, Services } = await loadXpcom();
  const { classes: Cc, interfaces: Ci } = Components;
  const LoginInfo = new Components.Constructor("@mozilla.org/login-manager/loginInfo;1", Ci.nsILoginInfo, "init");
  const form = (username = "alice", password = "pw-1") => new LoginInfo(SITE, SITE, null, username, password, "u", "p");
  const bag = (items) => {
    const made = Cc["@mozilla.org/hash-property-bag;1"].createInstance(Ci.nsIWritablePropertyBag2);
    for (const [name, value] of Object.entries(items)) made.setPropertyAsAUTF8String(name, value);
    return made;
  };
  return { ...context, Components, Services, Cc, Ci, LoginInfo, form, bag, manager: Services.logins };
}

test("the service is one object, however it is asked for", async () => {
  const { Components, Services, Cc, Ci, manager } = await start();
  expect(Cc["@mozilla.org/login-manager;1"].getService(Ci.nsILoginManager)).toBe(manager);
  expect((await loadXpcom()).Services).toBe(Services);
  const scope = {};
  Components.utils.import("resource://gre/modules/Services.jsm", scope);
  expect(scope.Services).toBe(Services);
  expect(() => Components.utils.import("resource://gre/modules/FileUtils.jsm")).toThrow(
    "FileUtils.jsm is not available",
  );
  expect(() => new Components.Constructor("@mozilla.org/file/local;1")).toThrow("local;1 is not available");
});

test("a login info has both sets of names, and compares as Firefox's does", async () => {
  const { Ci, LoginInfo, form } = await start();
  const login = Object.assign(form(), { timesUsed: 3 });
  expect(login).toMatchObject({ hostname: SITE, origin: SITE, formSubmitURL: SITE, formActionOrigin: SITE });
  expect([login instanceof Ci.nsILoginInfo, login instanceof Ci.nsIArray]).toEqual([true, false]);
  expect(login.QueryInterface(Ci.nsILoginMetaInfo).clone()).toEqual(login);

  const anyAction = new LoginInfo(SITE, "", null, "alice", "pw-1");
  const compare = (other) => [login.equals(other), login.matches(other, false), login.matches(other, true)];
  expect(compare(form())).toEqual([true, true, true]);
  expect(compare(anyAction)).toEqual([false, true, true]);
  expect(compare(form("alice", "pw-2"))).toEqual([false, false, true]);
  expect(compare(form("Alice"))).toEqual([false, false, false]);
  expect(compare(new LoginInfo(SITE, null, "", "alice", "pw-1"))).toEqual([false, false, false]);
});

test("addLogin fills in missing metadata, keeps what is given, and leaves its argument alone", async () => {
  const { manager, logins, form } = await start();
  const login = Object.assign(form(), { timeCreated: 1000 });
  const added = await manager.addLogin(login);
  expect(added).toMatchObject({ guid: expect.stringMatching(/^\{[\da-f-]{36}\}$/), timeCreated: 1000, timesUsed: 1 });
  expect(await logins.get(added.guid)).toMatchObject({ timeCreated: 1000, timeLastUsed: added.timeLastUsed });
  expect(login.guid).toBeNull();
});

test("writes throw at once what the mirror can tell, and the Async names reject instead", async () => {
  const { manager, form, bag } = await start();
  manager.addLogin(form());
  manager.addLogin(form("bob"));
  const refusals = [
    ["addLogin", [form("alice", "pw-2")], "This login already exists."],
    ["addLogin", [form("carol", "")], "Can't add a login with a null or empty password."],
    ["addLogin", [null], "login must be a login info."],
    ["removeLogin", [form("alice", "wrong")], "No matching logins"],
    ["removeLogin", [Object.assign(form(), { passwordField: "" })], "No matching logins"],
    ["modifyLogin", [form(), form("bob")], "This login already exists."],
    ["modifyLogin", [form(), bag({ colour: "red" })], "Unexpected propertybag item: colour"],
    ["modifyLogin", [form(), null], "newLoginData needs an expected interface!"],
    ["recordPasswordUse", [form("carol")], "No matching logins"],
  ];
  for (const [method, args, message] of refusals) {
    expect(() => manager[method](...args)).toThrow(expect.objectContaining({ name: "LoginsError", message }));
    await expect(manager[`${method}Async`](...args)).rejects.toThrow(message);
  }
  expect(await manager.countLoginsAsync("", "", "")).toBe(2);
});

test("a property bag changes the fields that it names, metadata and guid too", async () => {
  const { manager, logins, form, bag } = await start();
  manager.addLogin(form());
  manager.modifyLogin(
    form(),
    bag({ password: "pw-2", hostname: "chrome://Name/x", guid: "new", timesUsedIncrement: 2 }),
  );
  const [shown] = manager.getAllLogins();
  expect(shown).toMatchObject({ password: "pw-2", hostname: "chrome://Name", guid: "new", timesUsed: 3 });
  await manager.recordPasswordUse(shown);
  expect(await logins.search()).toMatchObject([{ id: "new", origin: "chrome://Name", timesUsed: 4 }]);
  expect(manager.getAllLogins()).toHaveLength(1);
});

test("the login info that was added also removes it, though the vault cut its URLs", async () => {
  const { manager, logins, LoginInfo } = await start();
  const login = new LoginInfo("https://EXAMPLE.com/path", null, "Staff", "alice", "pw-1", "u", "p");
  manager.addLogin(login);
  await manager.removeLogin(login);
  expect(await logins.count()).toBe(0);
});

test("addLogins adds the good rows together, and gives them", async () => {
  const { manager, logins, form } = await start();
  const adding = manager.addLogins([form(), form("alice", "pw-2"), null, form("bob")]);
  expect(manager.countLogins("", "", "")).toBe(2);
  expect(await adding).toMatchObject([{ username: "alice", password: "pw-1" }, { username: "bob" }]);
  expect(await logins.count()).toBe(2);
});

test("searches follow Firefox's rules, with or without the count argument", async () => {
  const { manager, LoginInfo, form, bag } = await start();
  const [first] = await manager.addLogins(
    [
      form("form"),
      new LoginInfo(SITE, "", null, "blank", "pw"),
      new LoginInfo(SITE, null, "Staff", "auth", "pw"),
      new LoginInfo("http://example.com", null, "Staff", "http", "pw"),
    ].map((login, index) => Object.assign(login, { timeCreated: index + 1 })),
  );
  const names = (found) => found.map(({ username }) => username).join();
  const finds = [
    [[SITE, "", ""], "form,blank,auth"],
    [[SITE, SITE, null], "form,blank"],
    [["", null, "Staff"], "auth,http"],
    [[null, "", ""], ""],
    [[undefined, "", ""], ""],
    [["example.com", "", ""], ""],
  ];
  for (const [site, expected] of finds) {
    const count = {};
    expect([names(manager.findLogins(...site)), names(manager.findLogins(count, ...site))]).toEqual([
      expected,
      expected,
    ]);
    expect([manager.countLogins(...site), await manager.countLoginsAsync(...site)]).toEqual([count.value, count.value]);
  }
  const searches = [
    [{ hostname: SITE, httpRealm: "Staff", schemeUpgrades: true }, "auth,http"],
    [{ formSubmitURL: "" }, "blank"],
    [{ formActionOrigin: "", origin: SITE }, "form,blank,auth"],
    [{ guid: first.guid, origin: "https://other.example" }, "form"],
    [{ timeCreated: 3 }, "auth"],
  ];
  for (const [items, expected] of searches) {
    const results = [
      manager.searchLogins({}, bag(items)),
      manager.searchLogins(items),
      await manager.searchLoginsAsync(items),
    ];
    expect(results.map(names)).toEqual([expected, expected, expected]);
  }
  expect(() => manager.searchLogins({ colour: "red" })).toThrow("Unexpected field: colour");
  expect(() => manager.searchLogins({ guid: undefined })).toThrow("undefined");

  const subdomain = { origin: "https://www.example.com", acceptDifferentSubdomains: true };
  expect(names(await manager.searchLoginsAsync(subdomain))).toBe("form,blank,auth");
  expect(() => manager.searchLogins(subdomain)).toThrow("Only searchLoginsAsync");
});

test("the never-save list shows a write at once, and catches up with other contexts", async () => {
  const { manager, logins } = await start();
  const writing = manager.setLoginSavingEnabled("https://bücher.example/page", false);
  expect(manager.getLoginSavingEnabled("https://xn--bcher-kva.example")).toBe(false);
  await writing;
  expect(await logins.getDisabledOrigins()).toEqual(manager.getAllDisabledHosts({}));
  await logins.setSavingEnabled("https://bücher.example", true);
  await vi.waitFor(() => expect(manager.getAllDisabledHosts()).toEqual([]));
});

test("observers hear of each change once and in order, whoever made it, despite one that throws", async () => {
  const { manager, logins, logged, Services, Ci, form } = await start();
  const heard = [];
  const observer = {
    observe(subject, topic, data) {
      if (subject instanceof Ci.nsISupportsString) return heard.push([data, subject.data]);
      if (subject instanceof Ci.nsILoginInfo) return heard.push([data, subject.password]);
      const array = subject.QueryInterface(Ci.nsIArray);
      heard.push([data, ...Array.from(array, (_, index) => array.queryElementAt(index, Ci.nsILoginInfo).password)]);
    },
  };
  Services.obs.addObserver(() => JSON.parse("{"), TOPIC, false);
  Services.obs.addObserver(observer, TOPIC, false);
  await logins.create({ httpRealm: "api", username: "", password: "elsewhere" });
  manager.addLogin(form());
  manager.modifyLogin(form(), form("alice", "pw-2"));
  manager.removeLogin(form("alice", "pw-2"));
  manager.removeAllLogins();
  manager.addLogin(form("bob", "pw-3"));
  await manager.setLoginSavingEnabled(SITE, false);
  Services.obs.removeObserver(observer, TOPIC);
  await manager.removeAllLoginsAsync();
  expect(heard).toEqual([
    ["addLogin", "elsewhere"],
    ["addLogin", "pw-1"],
    ["modifyLogin", "pw-1", "pw-2"],
    ["removeLogin", "pw-2"],
    ["removeAllLogins", "elsewhere"],
    ["addLogin", "pw-3"],
    ["hostSavingDisabled", SITE],
  ]);
  expect(logged).toHaveBeenCalledTimes(heard.length + 1);
});
