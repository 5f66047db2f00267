import { existsSync, renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { asFirstRelease, failure, login, newVault, save } from "../host/support/host.js";
import { findItems, KEY_SCHEMA, withService } from "../host/support/items.js";
import { own, ROOT, shared } from "./support/desktop.js";
import { startKeePassXC } from "./support/keepassxc.js";

const [a, b] = [login("a"), login("b")];
const keyring = shared(startKeePassXC);

/** The database of each of the vault's items that can be seen. */
async function databasesOf(vault, attributes) {
  const items = await findItems(vault, { vault: vault.name, ...attributes });
  return items.map(({ path }) => path.split("/").at(-2));
}

async function lockPersonal() {
  await keyring.lockOne("personal");
  await keyring.open("shared");
}

describe.each([
  ["a vault of this release", () => {}],
  ["a vault of the first release", asFirstRelease],
])("%s", (_, age) => {
  test("is locked while its database is, and its file is not set aside", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    const head = await host.push(null, [a]);
    age(vault);
    await lockPersonal();
    await expect(host.pull()).rejects.toMatchObject(failure("keyringLocked", /personal/));
    await expect(vault.store().setAside()).rejects.toMatchObject({ reason: "keyringLocked" });
    await expect(vault.store().destroy()).rejects.toMatchObject({ reason: "keyringLocked" });
    await keyring.unlock();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test("gets no second key while its database is locked, though it has no file yet", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    const secret = await host.secret();
    age(vault);
    await lockPersonal();
    for (const call of [() => host.secret(), () => host.secret({ create: false }), () => host.push(null, [a])]) {
      await expect(call()).rejects.toMatchObject({ reason: "keyringLocked" });
    }
    await keyring.unlock();
    expect([await host.secret(), await databasesOf(vault)]).toEqual([secret, ["personal"]]);
  });

  test("keeps its items in their database whichever tab is active, and a purge leaves none", async () => {
    const vault = newVault(keyring, { store: "items" });
    const store = vault.store();
    await save(store, [a, b]);
    age(vault);
    await keyring.open("shared");
    const head = await save(store, [], [b.id]);
    expect(await databasesOf(vault)).toEqual(["personal", "personal", "personal"]);
    await keyring.open("personal");
    expect(await store.readAll()).toEqual({ head, logins: [a] });
    await keyring.open("shared");
    await store.destroy();
    expect(await databasesOf(vault)).toEqual([]);
  });

  test("works while the other database is locked and active", async () => {
    const vault = newVault(keyring, { store: "items" });
    const store = vault.store();
    await save(store, [a]);
    age(vault);
    await keyring.open("shared");
    await keyring.lockOne("shared");
    await save(store, [b]);
    expect((await store.readAll()).logins).toEqual([a, b]);
  });
});

test("a new vault starts while the other database is locked", async () => {
  await keyring.lockOne("shared");
  const vault = newVault(keyring);
  await vault.host().push(null, [a]);
  expect(await databasesOf(vault)).toEqual(["personal"]);
});

test("items that the first release took to another database stay there, and no removed login returns", async () => {
  const vault = newVault(keyring, { store: "items" });
  const store = vault.store();
  await save(store, [a, b]);
  const leftBehind = await findItems(vault, { vault: vault.name });
  await store.moveTo({ collection: "shared" });
  const head = await save(store, [], [b.id]);
  const [movedKey] = await findItems(vault, { vault: vault.name, ...KEY_SCHEMA });
  await withService(vault, async (service) => {
    await service.delete(movedKey.path, { prompt: false });
    for (const item of leftBehind) {
      const attributes = Object.entries(item.attributes).filter(([name]) => /^[a-z]/.test(name));
      await service.create(
        `${ROOT}/collection/personal`,
        { ...item, attributes: Object.fromEntries(attributes) },
        { prompt: false },
      );
    }
  });
  asFirstRelease(vault, { collection: "default" });

  await keyring.lockOne("shared");
  await expect(store.readAll()).rejects.toMatchObject({ reason: "keyringLocked" });
  await keyring.unlock();
  expect(await store.readAll()).toEqual({ head, logins: [a] });
  await store.destroy();
  expect(await databasesOf(vault)).toEqual([]);
});

test("a vault moves to the database that is named, and not because the same name is given again", async () => {
  const vault = newVault(keyring, { store: "items" });
  const store = vault.store();
  const head = await save(store, [a]);
  await keyring.open("shared");
  await store.moveTo({ collection: "default" });
  expect(await databasesOf(vault)).toEqual(["personal", "personal", "personal"]);
  await store.moveTo({ collection: "shared" });
  expect(await databasesOf(vault)).toEqual(["shared", "shared", "shared"]);
  await keyring.lockOne("personal");
  expect(await store.readAll()).toEqual({ head, logins: [a] });
});

test("a closed database is not taken for a lost key, unless the user says so", async () => {
  const closing = await own(startKeePassXC());
  const vault = newVault(closing);
  const host = vault.host();
  const secret = await host.secret();
  await host.push(null, [a]);
  await closing.stop();
  await closing.start(["shared"]);
  for (const call of [() => host.pull(), () => host.secret(), () => vault.store().setAside()]) {
    await expect(call()).rejects.toMatchObject(failure("keyringLocked", /personal.*--force/));
  }
  expect(existsSync(await vault.store().setAside({ force: true }))).toBe(true);
  await host.push(null, [b]);

  await closing.open("personal");
  await closing.lockOne("personal");
  await expect(host.secret({ create: false })).rejects.toMatchObject({ reason: "keyringLocked" });
  await closing.open("personal");
  expect([await host.secret({ create: false }), (await host.pull()).logins]).toEqual([secret, [b]]);
});

test("a vault follows its database to a new file name", async () => {
  const renaming = await own(startKeePassXC());
  const vault = newVault(renaming, { store: "items" });
  const store = vault.store();
  await save(store, [a]);
  await renaming.stop();
  renameSync(renaming.fileOf("personal"), renaming.fileOf("renamed"));
  await renaming.start(["renamed", "shared"]);
  await save(store, [b]);
  expect(await databasesOf(vault)).toEqual(Array(4).fill("renamed"));
});
