import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { updateRegistration } from "../../src/host/config.js";
import { login, logins, newVault, ownKeyring, save, sharedKeyring, until } from "./support/host.js";
import { AWKWARD_PASSWORDS, outsider } from "./support/items.js";

const shared = sharedKeyring();
const a = login("a");
const b = login("b", { httpRealm: null, formActionOrigin: "https://post.example", usernameField: "name" });
const fragile = login("fragile", { password: "two\nlines" });
const keyOfA = { origin: a.origin, username: a.username, httpRealm: a.httpRealm };
const keyringFile = ({ env }) => join(env.XDG_DATA_HOME, "keyrings", "login.keyring");
const replaced = (...passwords) => passwords.map((password) => ({ password, replacedAt: expect.any(Number) }));

async function setUp(records = [a, b], { keyring = shared, ...options } = {}) {
  const vault = newVault(keyring, { store: "items", ...options });
  const store = vault.store();
  const head = await save(store, records);
  return { vault, store, head, other: outsider(keyring, vault) };
}

describe("what the host writes", () => {
  test("secret-tool reads a login, and sees it change and go", async () => {
    const { store, other } = await setUp();
    expect(await other.lookup(keyOfA)).toBe(a.password);
    await save(store, [{ ...a, password: "new" }]);
    expect(await other.lookup({ id: a.id })).toBe("new");
    await save(store, [{ ...a, password: "new", username: "renamed" }]);
    expect(await other.list({ id: a.id })).toMatchObject([{ label: expect.stringMatching(/^renamed at /) }]);
    await save(store, [{ ...b, password: "moved", formActionOrigin: null, httpRealm: "r" }], [a.id]);
    const [item, ...rest] = await other.list();
    expect([item.secret.toString(), item.attributes.formActionOrigin, rest]).toEqual(["moved", undefined, []]);
    expect(await store.listRemoved()).toEqual([]);
  });

  test("recording a use does not rewrite the keyring", async () => {
    const { store } = await setUp();
    const before = readFileSync(keyringFile(shared));
    const used = { ...a, timesUsed: 2, timeLastUsed: 9000 };
    await save(store, [used]);
    expect((await store.readAll()).logins).toEqual([used, b]);
    expect(readFileSync(keyringFile(shared))).toEqual(before);
  });

  test.each(["secret", ""])("awkward text survives a restart of a keyring with the password '%s'", async (password) => {
    const keyring = await ownKeyring({ password });
    await keyring.secretTool(["store", "--label=Theirs", "owner", "another-program"], "theirs");
    const records = AWKWARD_PASSWORDS.map((text, index) => login(index, { password: text, username: text }));
    records.push(login("long", { password: "é".repeat(65_536), username: "", httpRealm: "" }));
    const { store, head } = await setUp(records, { keyring });
    await keyring.stop();
    await keyring.start();
    expect(await store.readAll()).toEqual({ head, logins: records });
    expect((await keyring.secretTool(["lookup", "owner", "another-program"])).stdout).toBe("theirs");
  });

  test("past 1,000 logins a push is refused whole, and names the sealed store", async () => {
    const { store, head, other } = await setUp();
    await expect(save(store, logins(999))).rejects.toMatchObject({
      reason: "full",
      message: expect.stringContaining("--store sealed"),
    });
    expect([(await store.readAll()).head, (await other.list()).length]).toEqual([head, 2]);
  });

  test("the session collection holds 1,000 items but never the key, can be thinned when overfull, and is filled again after a logout", async () => {
    const keyring = await ownKeyring();
    const { store, head, other } = await setUp(logins(1000), { keyring, collection: "session" });
    const [key] = await other.list({ "xdg:schema": "org.webextlogins.Key" });
    expect(key.path).toContain("/login/");
    await other.store({ origin: "https://one-more.example" }, "pw", "--collection=session");
    await expect(save(store, [a])).rejects.toMatchObject({ reason: "full" });
    await save(
      store,
      [],
      logins(999).map(({ id }) => id),
    );
    await keyring.stop();
    await keyring.start();
    expect(await other.list()).toEqual([]);
    expect((await store.pull([head])).removed).toHaveLength(999);
    expect((await other.list()).map(({ path }) => path.includes("/session/"))).toEqual([true, true]);
  });
});

describe("what other programs do", () => {
  test("an item stored without an id becomes a login, even in an empty vault, and keeps its label", async () => {
    const vault = newVault(shared, { store: "items" });
    const [store, other] = [vault.store(), outsider(shared, vault)];
    await other.store({ origin: "HTTPS://New.example:443/path", username: "me", note: "mine" }, "pw");
    const { head, logins: found } = await store.readAll();
    expect(found).toMatchObject([{ origin: "https://new.example", formActionOrigin: "", password: "pw" }]);
    expect(await other.list()).toMatchObject([{ label: "Mine", attributes: { id: found[0].id, note: "mine" } }]);
    expect((await store.readAll()).head).toBe(head);
  });

  test.each([
    ["its primary key", keyOfA],
    ["its key and an attribute of its own", { ...keyOfA, note: "mine" }],
    ["its origin and username", { origin: a.origin, username: a.username }],
    ["its id", { id: a.id }],
    ["a URL on its origin", { ...keyOfA, origin: `${a.origin}/login` }],
  ])("storing under %s updates a login", async (_, attributes) => {
    const { store, head, other } = await setUp();
    await other.store(attributes, "outside");
    const changed = {
      ...a,
      password: "outside",
      timePasswordChanged: expect.any(Number),
      history: replaced(a.password),
    };
    expect(await store.pull([head])).toMatchObject({ logins: [changed], removed: [] });
    expect([await other.lookup({ id: a.id, ...keyOfA }), (await other.list()).length]).toEqual(["outside", 2]);
  });

  test("an edited attribute changes the login, and one that collides folds the two", async () => {
    const c = login("c", { origin: a.origin, timePasswordChanged: 1 });
    const { store, head, other } = await setUp([a, c]);
    await other.setAttributes(c.id, { username: "renamed" });
    expect((await store.pull([head])).logins).toEqual([{ ...c, username: "renamed" }]);
    await other.setAttributes(c.id, { username: a.username });
    expect((await store.readAll()).logins).toEqual([{ ...a, history: replaced(c.password) }]);
    expect(await other.list()).toHaveLength(1);
  });

  test.each([
    ["plain text", "plain text!", "plain text!", []],
    ["text that is base64 by chance", "abcd1234", "abcd1234", []],
    ["text that decodes to noise", "AQID", "AQID", ["\x01\x02\x03"]],
    ["base64", "bmV3CmxpbmU=", "new\nline", ["bmV3CmxpbmU="]],
  ])("a secret set to %s under a stale encoding is read rightly", async (_, secret, password, otherReadings) => {
    const { store, other } = await setUp([fragile]);
    await other.setSecret(fragile.id, secret);
    const { head, logins: found } = await store.readAll();
    expect(found).toMatchObject([{ password, history: replaced(fragile.password, ...otherReadings) }]);
    const [{ attributes }] = await other.list();
    expect(attributes.encoding).toBe(/\p{Cc}/u.test(password) ? "base64" : undefined);
    expect((await store.readAll()).head).toBe(head);
  });

  test("text that an item cannot show as it is stays as it was through edits of the rest", async () => {
    const odd = login("odd", { id: "id-\u0001", httpRealm: "{ref:\u0001\ufffd0041" });
    const illFormed = login("half", { id: "id-\ud800", password: "half \ud800" });
    const { store, head, other } = await setUp([odd, illFormed]);
    expect(await store.readAll()).toEqual({ head, logins: [odd, illFormed] });
    await other.setAttributes("id-\ufffd0001", { username: "renamed" });
    expect((await store.readAll()).logins).toEqual([{ ...odd, username: "renamed" }, illFormed]);
  });

  test("a fragile password that is stored raw is taken as it is, and then encoded", async () => {
    const { store, head, other } = await setUp();
    await other.store(keyOfA, "back\\slash");
    expect((await store.pull([head])).logins).toMatchObject([{ password: "back\\slash" }]);
    expect(atob(await other.lookup({ id: a.id, encoding: "base64" }))).toBe("back\\slash");
  });

  test("items that make no valid login are left alone, and counted", async () => {
    const { vault, store, head, other } = await setUp();
    await other.store({ username: "no origin" }, "pw");
    await other.store({ origin: "example.com", username: "no scheme" }, "pw");
    await other.store({ origin: "https://both.example", httpRealm: "r", formActionOrigin: "" }, "pw");
    await other.setSecret(a.id, Buffer.of(0x7f, 0x80, 0x81));
    expect(await store.readAll()).toEqual({ head, logins: [a, b] });
    expect(await other.list()).toHaveLength(6);
    expect((await vault.host().request("health")).store.detail).toMatch(/2 logins; 4 items ignored/);
  });

  test("an item that lost its secret gets it back", async () => {
    const { store, head, other } = await setUp();
    await other.setSecret(a.id, "");
    expect(await store.readAll()).toEqual({ head, logins: [a, b] });
    expect(await other.lookup(keyOfA)).toBe(a.password);
  });

  test("a cleared item is a removal, and its login is kept for 30 days", async ({ onTestFinished }) => {
    const { store, head, other } = await setUp();
    await other.clear({ id: b.id });
    expect(await store.pull([head])).toMatchObject({ logins: [], removed: [b.id] });
    const [{ removedAt }] = await store.listRemoved();
    onTestFinished(() => vi.useRealTimers());
    vi.setSystemTime(removedAt + 30 * 86_400_000 - 1);
    expect(await store.listRemoved()).toEqual([{ login: b, removedAt }]);
    vi.setSystemTime(removedAt + 30 * 86_400_000);
    expect(await store.listRemoved()).toEqual([]);
    vi.useRealTimers();
    expect(await store.listRemoved()).toEqual([]);
  });

  test("a push does not overwrite an edit that its writer has not pulled", async () => {
    const { store, head, other } = await setUp();
    await other.setSecret(a.id, "outside");
    expect(await store.commit({ after: head, logins: [{ ...a, password: "ours" }], removed: [] })).toBe(false);
    expect(await other.lookup(keyOfA)).toBe("outside");
  });

  test("a keyring that lost the marker with the items is filled again", async () => {
    const { vault, store, head, other } = await setUp();
    await shared.secretTool(["clear", "xdg:schema", "org.webextlogins.Marker", "vault", vault.name]);
    await other.clear({});
    expect(await store.readAll()).toEqual({ head, logins: [a, b] });
    expect(await other.list()).toHaveLength(2);
    await other.clear({ id: a.id });
    expect((await store.pull([head])).removed).toEqual([a.id]);
  });

  test("a keyring restored from a backup removes no login, and brings back no old password", async () => {
    const keyring = await ownKeyring();
    const { store, other } = await setUp([a], { keyring });
    const backup = join(keyring.env.HOME, "backup");
    copyFileSync(keyringFile(keyring), backup);
    await save(store, [{ ...a, password: "new", timePasswordChanged: Date.now() }, b]);
    await keyring.stop();
    copyFileSync(backup, keyringFile(keyring));
    await keyring.start();
    expect((await store.readAll()).logins).toMatchObject([{ password: "new", history: replaced(a.password) }, b]);
    expect(await other.lookup(keyOfA)).toBe("new");
  });

  test.each(["default", "session"])("a watcher hears of each kind of edit in the %s collection", async (collection) => {
    const { vault, other } = await setUp([a, b], { keyring: await ownKeyring(), collection });
    const edits = [
      () => other.setSecret(a.id, "outside"),
      () => other.setAttributes(a.id, { username: "renamed" }),
      () => other.clear({ id: b.id }),
      () => other.store({ origin: "https://new.example" }, "pw", `--collection=${collection}`),
    ];
    for (const edit of edits) {
      const host = vault.host();
      await host.request("watch");
      await edit();
      await until(() => host.notices.length);
      await host.close();
    }
    expect((await vault.host().pull()).logins.map(({ password }) => password)).toEqual(["outside", "pw"]);
  });
});

describe("moving a vault", () => {
  test("to the sealed store takes in the last edits and clears the items; back again restores them", async () => {
    const { store, head, other } = await setUp();
    await other.setSecret(a.id, "outside");
    await store.moveTo({ store: "sealed" });
    expect((await other.list({})).map(({ attributes }) => attributes["xdg:schema"])).toEqual(["org.webextlogins.Key"]);
    expect(await store.pull([head])).toMatchObject({ since: head, logins: [{ password: "outside" }], removed: [] });
    await store.moveTo({ store: "items" });
    expect([await other.lookup(keyOfA), (await other.list()).length]).toEqual(["outside", 2]);
  });

  test("to another collection, found by its label, takes the items along and leaves one key", async () => {
    const { store, head, other } = await setUp([a], { collection: "session" });
    await expect(store.moveTo({ collection: "absent" })).rejects.toMatchObject({ reason: "noKeyring" });
    await store.moveTo({ collection: "Login" });
    expect((await other.list({})).map(({ path }) => path.includes("/login/"))).toEqual([true, true, true]);
    expect(await store.readAll()).toEqual({ head, logins: [a] });
  });

  test("to the items store is refused past its limit", async () => {
    const { vault, store } = await setUp(logins(1001), { store: "sealed" });
    await expect(store.moveTo({ store: "items" })).rejects.toMatchObject({ reason: "full" });
    expect((await vault.host().pull()).logins).toHaveLength(1001);
  });

  test("by editing its registration does not turn the commits in between into removals", async () => {
    const { vault, store, other } = await setUp([a]);
    await updateRegistration(vault.name, (current) => ({ ...current, store: "sealed" }));
    const head = await save(store, [b]);
    await updateRegistration(vault.name, (current) => ({ ...current, store: "items" }));
    expect(await store.readAll()).toEqual({ head, logins: [a, b] });
    expect(await other.list()).toHaveLength(2);
  });
});
