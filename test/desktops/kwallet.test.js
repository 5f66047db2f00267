import { describe, expect, test } from "vitest";
import { failure, login, newVault, save } from "../host/support/host.js";
import { AWKWARD_PASSWORDS, outsider } from "../host/support/items.js";
import { testStore } from "../host/support/store-suite.js";
import { own, PASSWORD, shared } from "./support/desktop.js";
import { startKWallet } from "./support/kwallet.js";

const [a, b] = [login("a"), login("b")];
const pullWithPrompt = (host) => host.request("pull", { cursors: [], prompt: true });

async function logOutAndIn(keyring) {
  await keyring.stop();
  await keyring.start();
}

describe("KWallet", () => {
  const keyring = shared(startKWallet);

  describe.each(["sealed", "items"])("the %s store", (store) => testStore(keyring, { store }));

  /** It may prompt, so that only the tests of an open wallet depend on finding one open. */
  async function itemsVault(records) {
    const vault = newVault(keyring, { store: "items" });
    const store = vault.store({ prompt: true });
    return { vault, store, head: await save(store, records), other: outsider(keyring, vault) };
  }

  const entriesOf = async ({ name }) => (await keyring.entries()).filter((entry) => entry.includes(name));

  test("a key that a secret was given for outlasts a logout straight after", async () => {
    const host = newVault(keyring).host();
    const secret = await host.secret({ prompt: true });
    await logOutAndIn(keyring);
    expect(await host.secret({ create: false, prompt: true })).toBe(secret);
  });

  test("the first sync outlasts a logout straight after", async () => {
    const host = newVault(keyring).host();
    const head = await host.push(null, [a], [], { prompt: true });
    await logOutAndIn(keyring);
    expect(await pullWithPrompt(host)).toMatchObject({ head, logins: [a] });
  });

  test("a changed, an added and a removed item outlast a logout straight after", async () => {
    const { vault, store, other } = await itemsVault([a, login("removed")]);
    await keyring.lock();
    await keyring.unlock();
    const records = [{ ...a, password: "new" }, b];
    const head = await save(store, records, ["id-removed"]);
    await logOutAndIn(keyring);
    expect(await store.readAll()).toEqual({ head, logins: records });
    expect((await other.list()).map(({ secret }) => String(secret)).sort()).toEqual(["new", b.password]);
    expect(await entriesOf(vault)).toHaveLength(4);
  });

  test("a purge outlasts a logout straight after", async () => {
    const { vault, store } = await itemsVault([a]);
    await keyring.lock();
    await keyring.unlock();
    await store.destroy();
    await logOutAndIn(keyring);
    expect(await entriesOf(vault)).toEqual([]);
  });

  test("a changed username leaves one item, with the password and what others added", async () => {
    const { vault, store, other } = await itemsVault([a]);
    await other.setAttributes(a.id, { note: "mine" });
    const renamed = { ...a, username: "renamed" };
    await save(store, [renamed]);
    const head = await save(store, [{ ...renamed, password: "new" }]);
    expect(await other.list()).toMatchObject([
      { attributes: { username: "renamed", note: "mine" }, secret: Buffer.from("new") },
    ]);
    expect(await entriesOf(vault)).toHaveLength(3);
    expect((await store.readAll()).head).toBe(head);
  });

  test("awkward passwords and usernames come back as they were, from one folder", async () => {
    const texts = [...AWKWARD_PASSWORDS, "a/b/", "same", "same__0_"];
    const records = texts.map((text, index) => login(index, { password: text, username: text }));
    records.push({ ...records.at(-2), id: "twin", httpRealm: "another realm" });
    const { vault, store, head } = await itemsVault(records);
    await logOutAndIn(keyring);
    expect(await store.readAll()).toEqual({ head, logins: records });
    const folders = (await entriesOf(vault)).map((entry) => entry.split("/")[0]);
    expect(folders).toEqual(Array(records.length + 2).fill("Secret Service"));
  });

  test("a wallet that the login opened is used in the background, with no dialog", async () => {
    await logOutAndIn(keyring);
    expect(await keyring.claimsToBeLocked()).toBe(true);
    expect(await newVault(keyring).host().push(null, [a])).not.toBeNull();
    expect(await keyring.dialog()).toBeUndefined();
  });

  test("a closed wallet shows its dialog only on request, and takes both answers", async () => {
    const host = newVault(keyring).host();
    const head = await host.push(null, [a], [], { prompt: true });
    await keyring.lock();
    await expect(host.pull()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(await keyring.dialog()).toBeUndefined();

    const refused = pullWithPrompt(host).catch((error) => error);
    await keyring.answer({ key: "Escape" });
    expect(await refused).toMatchObject({ reason: "dismissed" });
    const accepted = pullWithPrompt(host);
    await keyring.answer({ text: PASSWORD, key: "Return" });
    expect(await accepted).toMatchObject({ head, logins: [a] });
  });
});

test("a KWallet that asks before each program's access shows no dialog unasked", async () => {
  const keyring = await own(startKWallet({ settings: "Prompt on Open=true" }));
  const host = newVault(keyring).host();
  await expect(host.pull()).rejects.toMatchObject({ reason: "keyringLocked" });
  expect(await keyring.dialog()).toBeUndefined();

  const allowed = pullWithPrompt(host);
  await keyring.answer({ key: "alt+o" });
  await allowed;
  expect(await host.push(null, [a])).not.toBeNull();
  expect(await keyring.dialog()).toBeUndefined();
});

test("nothing depends on a key that KWallet fails to save", async () => {
  const keyring = await own(startKWallet());
  const host = newVault(keyring).host();
  await pullWithPrompt(host);
  await keyring.fillDisk();
  await expect(host.secret()).rejects.toMatchObject(failure("noKeyring", /did not save/));
  await expect(host.push(null, [a])).rejects.toMatchObject(failure("noKeyring", /did not save/));
});
