import { readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { FakeService } from "./support/fake-service.js";
import { asFirstRelease, login, newVault, save, sharedKeyring } from "./support/host.js";
import { findItems, KEY_SCHEMA, removeItems, withService } from "./support/items.js";

const keyring = sharedKeyring();
const [a, b] = [login("a"), login("b")];

describe("a vault that was given a second key while its first was away", () => {
  async function setUp() {
    const vault = newVault(keyring);
    const store = vault.store();
    const attributes = { ...KEY_SCHEMA, vault: vault.name };
    const { secret: first } = await store.secrets("first", { create: true });
    await save(store, [a]);
    const [item] = await findItems(vault, attributes);
    await removeItems(vault, attributes);
    await store.setAside();
    await save(store, [b]);
    const { secret: second } = await store.secrets("second", { create: true });
    const restoreKey = () =>
      withService(vault, (service) => service.create(dirname(item.path), item, { prompt: false }));
    const recall = (salt) => store.secrets(salt, { create: false });
    return { vault, store, first, second, restoreKey, recall };
  }

  test("gives each salt its own secret once the first key is back", async () => {
    const { store, first, second, restoreKey, recall } = await setUp();
    await expect(recall("first")).rejects.toMatchObject({ reason: "keyMissing" });
    await restoreKey();
    expect([await recall("first"), await recall("second")]).toEqual([{ secret: first }, { secret: second }]);
    expect((await store.readAll()).logins).toEqual([b]);
  });

  test("offers both keys' secrets for a salt that the first release did not note", async () => {
    const { vault, first, second, restoreKey, recall } = await setUp();
    asFirstRelease(vault);
    await restoreKey();
    expect((await recall("first")).others).toEqual([first]);
    expect((await recall("second")).secret).toBe(second);
  });

  test("gives the first key's secret though the second key, and so the file, is lost", async () => {
    const { vault, first, restoreKey, recall } = await setUp();
    await removeItems(vault, { vault: vault.name });
    await restoreKey();
    expect(await recall("first")).toEqual({ secret: first });
    asFirstRelease(vault);
    expect(await recall("first")).toEqual({ secret: first });
  });

  test("stays with the second key if its file is deleted, and a purge removes both", async () => {
    const { vault, store, second, restoreKey } = await setUp();
    await restoreKey();
    rmSync(vault.file);
    expect(await store.secrets("second", { create: true })).toEqual({ secret: second });
    await store.destroy();
    expect(await findItems(vault, { vault: vault.name })).toEqual([]);
  });
});

test("the first pull of a vault of the first release notes its key's place, and keeps unknown settings", async () => {
  const vault = newVault(keyring);
  const store = vault.store();
  await save(store, [a]);
  asFirstRelease(vault, { later: "kept" });
  await store.readAll();
  const text = readFileSync(join(vault.folder, "vault.json"), "utf8");
  const [key] = await findItems(vault, { vault: vault.name });
  expect(JSON.parse(text)).toMatchObject({
    later: "kept",
    home: { provider: "gnome-keyring", keyPath: dirname(key.path) },
  });
  expect(text).not.toContain(String(key.secret));
});

test("a key is not given up for lost while another program is the Secret Service", async () => {
  const vault = newVault(keyring);
  await vault.host().push(null, [a]);
  const { env } = await FakeService.start();
  const refusal = { reason: "keyringLocked", message: expect.stringMatching(/login of gnome-keyring.*--force/) };
  await expect(vault.host({ env }).pull()).rejects.toMatchObject(refusal);
});

test("items that fell back to a replaced password do not bring it back, however new their time", async () => {
  const service = await FakeService.start();
  const store = newVault(service, { store: "items" }).store();
  await save(store, [a]);
  const saved = [...service.items.values()].map((item) => [item, item.secret]);
  const changed = {
    ...a,
    password: "new",
    timePasswordChanged: 4000,
    history: [{ password: a.password, replacedAt: 4000 }],
  };
  await save(store, [changed]);
  for (const [item, secret] of saved) item.secret = secret;
  expect((await store.readAll()).logins).toMatchObject([{ password: "new", history: [{ password: a.password }] }]);
  expect(String(service.find({ id: a.id })[0][1].secret)).toBe("new");
});

test("the placeholder that Chromium gives for a bus address leads to the user's bus", async () => {
  const socket = keyring.env.DBUS_SESSION_BUS_ADDRESS.replace("unix:path=", "");
  const vault = newVault(keyring);
  const host = vault.host({ env: { DBUS_SESSION_BUS_ADDRESS: "disabled:", XDG_RUNTIME_DIR: dirname(socket) } });
  const head = await host.push(null, [a]);
  expect(await vault.store().readAll()).toEqual({ head, logins: [a] });
});
