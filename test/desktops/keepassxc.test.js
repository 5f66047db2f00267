import { describe, expect, test } from "vitest";
import { failure, login, newVault, save, until } from "../host/support/host.js";
import { AWKWARD_PASSWORDS, outsider } from "../host/support/items.js";
import { testStore } from "../host/support/store-suite.js";
import { own, shared } from "./support/desktop.js";
import { startKeePassXC } from "./support/keepassxc.js";

const [a, b] = [login("a"), login("b")];
const keyring = shared(startKeePassXC);

describe.each(["sealed", "items"])("the %s store", (store) => testStore(keyring, { store }));

async function restart() {
  await keyring.stop();
  await keyring.start();
}

async function itemsVault(records) {
  const vault = newVault(keyring, { store: "items" });
  const store = vault.store();
  return { vault, store, head: await save(store, records), other: outsider(keyring, vault) };
}

test.each(["sealed", "items"])("the %s store outlasts a lock and a restart of KeePassXC", async (store) => {
  const host = newVault(keyring, { store }).host();
  const head = await host.push(null, [a, b]);
  const secret = await host.secret();
  expect((await host.request("health")).keyring.detail).toMatch(/an encrypted session/);

  await keyring.lock();
  for (const call of [() => host.pull(head), () => host.push(head, [], [a.id]), () => host.secret()]) {
    await expect(call()).rejects.toMatchObject({ reason: "keyringLocked" });
  }
  await keyring.unlock();
  expect(await host.pull()).toMatchObject({ head, logins: [a, b] });

  await restart();
  expect(await host.pull()).toMatchObject({ head, logins: [a, b] });
  expect(await host.secret({ create: false })).toBe(secret);
});

test("placeholders and other awkward passwords come back from KeePassXC as they were", async () => {
  const records = AWKWARD_PASSWORDS.map((password, index) => login(index, { password }));
  const { store, head, other } = await itemsVault(records);
  await restart();
  expect(await store.readAll()).toEqual({ head, logins: records });
  expect(await other.list()).toHaveLength(records.length);
});

test("awkward usernames come back from KeePassXC as they were", async () => {
  const records = [...AWKWARD_PASSWORDS, "", "\u0001"].map((username, index) => login(index, { username }));
  const { store, head, other } = await itemsVault(records);
  await restart();
  expect(await store.readAll()).toEqual({ head, logins: records });
  expect(await other.list()).toHaveLength(records.length);
});

test("a login that changes its kind, or stops being encoded, leaves no old attribute in KeePassXC", async () => {
  const { store, other } = await itemsVault([a, { ...b, password: "a\nb" }]);
  const records = [
    { ...a, httpRealm: null, formActionOrigin: "" },
    { ...b, password: btoa("a\nb") },
  ];
  const head = await save(store, records);
  expect(await store.readAll()).toEqual({ head, logins: records });
  const stale = [
    ...(await other.list({ id: a.id, httpRealm: "realm" })),
    ...(await other.list({ encoding: "base64" })),
  ];
  expect(stale).toEqual([]);
});

test("a login that changes its username is rewritten in KeePassXC", async () => {
  const { store, other } = await itemsVault([a]);
  await save(store, [{ ...a, username: "renamed" }]);
  expect(await other.lookup({ username: "renamed" })).toBe(a.password);
  expect(await other.list()).toHaveLength(1);
});

test("other programs' edits in KeePassXC are heard of and taken in", async () => {
  const { vault, store, head, other } = await itemsVault([a, b]);
  expect(await other.lookup({ origin: a.origin })).toBe(a.password);
  const watcher = vault.host();
  await watcher.request("watch");
  await other.setSecret(a.id, "outside");
  await until(() => watcher.notices.length);
  await other.store({ origin: "https://new.example", username: "me" }, "added");
  await other.clear({ id: b.id });
  expect(await store.pull([head])).toMatchObject({
    logins: [{ id: a.id, password: "outside" }, { password: "added" }],
    removed: [b.id],
  });
  await store.destroy();
  expect(await other.list({})).toEqual([]);
});

test("a KeePassXC that confirms each access is reported as locked, and no second key is made", async () => {
  const confirming = await own(startKeePassXC({ confirms: true }));
  const vault = newVault(confirming, { env: { WEBEXT_LOGINS_PROMPT_SECONDS: "0.5" } });
  const first = vault.host();
  const secret = await first.secret();
  const second = vault.host();
  await expect(second.secret()).rejects.toMatchObject(failure("keyringLocked", /consent/));
  await expect(second.secret({ prompt: true })).rejects.toMatchObject(failure("dismissed", /not answered/));
  expect(await first.secret()).toBe(secret);
});

test("a key that a secret was given for outlasts a crash of KeePassXC straight after", async () => {
  const saving = await own(startKeePassXC({ autoSaves: true, remembersFiles: true }));
  const host = newVault(saving).host();
  const secret = await host.secret();
  await saving.kill();
  await saving.start();
  expect(await host.secret({ create: false })).toBe(secret);
});

test("without automatic saving, nothing depends on a key until the database is saved", async () => {
  const manual = await own(startKeePassXC({ remembersFiles: true }));
  const vault = newVault(manual);
  const host = vault.host();
  await expect(host.secret()).rejects.toMatchObject(failure("noKeyring", /Save the database/));
  await expect(host.push(null, [a])).rejects.toMatchObject(failure("noKeyring", /Save the database/));
  await manual.lock();
  await manual.unlock();
  expect(await host.push(null, [a])).not.toBeNull();
  expect(await outsider(manual, vault).list({})).toHaveLength(1);
});
