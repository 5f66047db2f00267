import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { login, logins, newVault, save, until } from "./host.js";
import { findItems, KEY_SCHEMA, removeItems } from "./items.js";

const [a, b, c] = ["a", "b", "c"].map((name) => login(name));

/** What a store must do on any system. `makeVault` gives a new vault, of which only `host()` is used. */
export function testHostRequests(makeVault) {
  test("a pull answers from the first cursor that the store knows", async () => {
    const vault = await makeVault();
    const writer = vault.host();
    const first = await writer.push(null, [a, b, c]);
    const newA = { ...a, password: "new", history: [{ password: a.password, replacedAt: 5 }] };
    const second = await writer.push(first, [newA], [b.id]);
    const head = await writer.push(second, [c]);

    const reader = vault.host();
    expect(await reader.pull("unknown", first, second)).toEqual({
      since: first,
      head,
      logins: [newA, c],
      removed: [b.id],
    });
    expect(await reader.pull(second, first)).toEqual({ since: second, head, logins: [c], removed: [] });
    expect(await reader.pull("unknown")).toEqual({ since: null, head, logins: [newA, c], removed: [] });
  });

  test("a push on an old head stores nothing", async () => {
    const host = (await makeVault()).host();
    expect(await host.push("never-was", [a])).toBeNull();
    const head = await host.push(null, [a]);
    expect(await host.push(null, [b], [a.id])).toBeNull();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test("a secret depends on the vault and the salt, and is made only on request", async () => {
    const vault = await makeVault();
    const host = vault.host();
    await expect(host.secret({ create: false })).rejects.toMatchObject({ reason: "keyMissing" });
    const secret = await host.secret();
    expect(Buffer.from(secret, "base64")).toHaveLength(32);
    expect(await vault.host().secret({ create: false })).toBe(secret);
    expect(await host.secret({ salt: "other" })).not.toBe(secret);
    expect(await (await makeVault()).host().secret()).not.toBe(secret);
  });

  test("a watcher hears of each commit by another process, the first too", async () => {
    const vault = await makeVault();
    const [watcher, writer] = [vault.host(), vault.host()];
    await watcher.request("watch");
    let head = null;
    for (const record of [a, { ...a, timesUsed: 2 }]) {
      watcher.notices.length = 0;
      head = await writer.push(head, [record]);
      await until(() => watcher.notices.length);
      expect(watcher.notices[0]).toEqual({ v: 1, event: "changed" });
      expect((await watcher.pull()).logins).toEqual([record]);
    }
  });
}

/** What a store must do on any Secret Service. `keyring` is running and unlocked at the start of each test. */
export function testStore(keyring, options) {
  const makeVault = () => newVault(keyring, options);
  const isNative = options.env?.WEBEXT_LOGINS_KEYRING === "native";
  const keyAttributes = ({ name }) => (isNative ? { username: name } : { ...KEY_SCHEMA, vault: name });
  const keysOf = (vault) => findItems(vault, keyAttributes(vault));

  testHostRequests(makeVault);

  test("a pull of an empty store creates nothing", async () => {
    const vault = makeVault();
    const before = vault.footprint();
    expect(await vault.host().pull("unknown")).toEqual({ since: null, head: null, logins: [], removed: [] });
    expect(vault.footprint()).toEqual(before);
    expect(await keysOf(vault)).toEqual([]);
  });

  test("a pull with nothing new writes nothing", async () => {
    const vault = makeVault();
    const head = await vault.host().push(null, [a]);
    const before = [vault.footprint(), readFileSync(keyring.file)];
    expect(await vault.host().pull(head)).toEqual({ since: head, head, logins: [], removed: [] });
    expect([vault.footprint(), readFileSync(keyring.file)]).toEqual(before);
  });

  test("hosts that race to make the key and to push agree on one key and lose no login", async () => {
    const vault = makeVault();
    const all = logins(4);
    const secrets = await Promise.all(
      all.map(async (record, index) => {
        const host = vault.host();
        if (index % 2) await host.secret();
        while (!(await host.push((await host.pull()).head, [record])));
        return host.secret({ create: false });
      }),
    );
    expect(new Set(secrets).size).toBe(1);
    expect((await vault.host().pull()).logins.sort((x, y) => x.id.localeCompare(y.id))).toEqual(all);
    expect(await keysOf(vault)).toHaveLength(1);
  });

  test("the files are the user's alone, and show nothing of a login", async () => {
    const vault = makeVault();
    await vault.host().push(null, [a]);
    expect(statSync(vault.folder).mode & 0o777).toBe(0o700);
    expect(readdirSync(vault.folder)).toEqual(["logins.sealed", "vault.json"]);
    for (const name of readdirSync(vault.folder)) {
      expect(statSync(join(vault.folder, name)).mode & 0o777).toBe(0o600);
      expect(readFileSync(join(vault.folder, name), "latin1")).not.toMatch(/site-a|user-a|password-a|id-a/);
    }
  });

  test("a locked keyring is an error rather than an empty store, and the host recovers by itself", async () => {
    const vault = makeVault();
    const host = vault.host();
    const head = await host.push(null, [a]);
    const secret = await host.secret();
    await keyring.lock();
    for (const call of [() => host.pull(head), () => host.push(head, [b]), () => host.secret()]) {
      await expect(call()).rejects.toMatchObject({ reason: "keyringLocked" });
    }
    await keyring.unlock();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
    expect(await host.secret()).toBe(secret);
  });

  test("with no Secret Service nothing is saved anywhere else, and the host recovers when one starts", async () => {
    const vault = makeVault();
    const host = vault.host();
    await host.pull();
    await keyring.stop();
    for (const call of [() => host.pull(), () => host.push(null, [a]), () => host.secret()]) {
      await expect(call()).rejects.toMatchObject({ reason: "noKeyring" });
    }
    expect(existsSync(vault.file)).toBe(false);
    await keyring.start();
    const head = await host.push(null, [a]);
    await keyring.stop();
    await keyring.start();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test.each(["removed", "replaced"])("if the key is %s the file is kept until it is set aside", async (fate) => {
    const vault = makeVault();
    const host = vault.host();
    const head = await host.push(null, [a]);
    const bytes = readFileSync(vault.file);
    await expect(vault.store().setAside()).rejects.toThrow(/can be read/);

    await removeItems(vault, keyAttributes(vault));
    if (fate === "replaced")
      await newVault(keyring, { ...options, vault: vault.name })
        .host()
        .secret();
    for (const call of [() => host.pull(head), () => host.push(head, [b]), () => host.secret()]) {
      await expect(call()).rejects.toMatchObject({ reason: "keyMissing", message: expect.stringMatching(/set-aside/) });
    }
    expect(readFileSync(vault.file)).toEqual(bytes);

    expect(readFileSync(await vault.store().setAside())).toEqual(bytes);
    const fresh = await host.pull(head);
    expect(fresh).toMatchObject({ since: null, removed: [] });
    await host.push(fresh.head, [a, b]);
    expect((await host.pull()).logins).toEqual([a, b]);
  });

  test("a file is not set aside while the keyring is merely locked", async () => {
    const vault = makeVault();
    await vault.host().push(null, [a]);
    await keyring.lock();
    await expect(vault.store().setAside()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(existsSync(vault.file)).toBe(true);
  });

  test("destroying a vault leaves nothing of it, and spares other vaults", async () => {
    const [vault, other] = [makeVault(), makeVault()];
    await vault.host().push(null, [a]);
    await save(other.store(), [b]);
    await vault.store().destroy();
    expect(readdirSync(vault.data)).toEqual([]);
    for (const attribute of ["vault", "username"]) {
      expect(await findItems(vault, { [attribute]: vault.name })).toEqual([]);
    }
    expect((await other.host().pull()).logins).toEqual([b]);
  });
}
