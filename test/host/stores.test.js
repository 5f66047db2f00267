import { readdirSync, readFileSync, statSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { login, logins, newVault, save, sharedKeyring, until } from "./support/host.js";

const keyring = sharedKeyring();
const [a, b, c] = ["a", "b", "c"].map((name) => login(name));

const STORES = [
  ["the sealed store", {}],
  ["the sealed store over @napi-rs/keyring", { env: { WEBEXT_LOGINS_KEYRING: "native" } }],
  ["the items store", { store: "items" }],
];

describe.each(STORES)("%s", (_, options) => {
  const keyAttributes = ({ name }) =>
    options.env ? ["username", name] : ["xdg:schema", "org.webextlogins.Key", "vault", name];

  test("a pull of an empty store creates nothing", async () => {
    const vault = newVault(keyring, options);
    const before = vault.footprint();
    expect(await vault.host().pull("unknown")).toEqual({ since: null, head: null, logins: [], removed: [] });
    expect(vault.footprint()).toEqual(before);
    expect((await keyring.secretTool(["search", ...keyAttributes(vault)])).stdout).toBe("");
  });

  test("a pull answers from the first cursor that the store knows", async () => {
    const vault = newVault(keyring, options);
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

  test("a pull with nothing new writes nothing", async () => {
    const vault = newVault(keyring, options);
    const head = await vault.host().push(null, [a]);
    const keyringFile = join(keyring.env.XDG_DATA_HOME, "keyrings", "login.keyring");
    const before = [vault.footprint(), readFileSync(keyringFile)];
    expect(await vault.host().pull(head)).toEqual({ since: head, head, logins: [], removed: [] });
    expect([vault.footprint(), readFileSync(keyringFile)]).toEqual(before);
  });

  test("a push on an old head stores nothing", async () => {
    const host = newVault(keyring, options).host();
    expect(await host.push("never-was", [a])).toBeNull();
    const head = await host.push(null, [a]);
    expect(await host.push(null, [b], [a.id])).toBeNull();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test("hosts that race to make the key and to push agree on one key and lose no login", async () => {
    const vault = newVault(keyring, options);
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
    const { stdout } = await keyring.secretTool(["search", "--all", ...keyAttributes(vault)]);
    expect(stdout.match(/^secret = /gm)).toHaveLength(1);
  });

  test("a secret depends on the vault and the salt, and is made only on request", async () => {
    const vault = newVault(keyring, options);
    const host = vault.host();
    await expect(host.secret({ create: false })).rejects.toMatchObject({ reason: "keyMissing" });
    const secret = await host.secret();
    expect(Buffer.from(secret, "base64")).toHaveLength(32);
    expect(await vault.host().secret({ create: false })).toBe(secret);
    expect(await host.secret({ salt: "other" })).not.toBe(secret);
    expect(await newVault(keyring, options).host().secret()).not.toBe(secret);
  });

  test("the files are the user's alone, and show nothing of a login", async () => {
    const vault = newVault(keyring, options);
    await vault.host().push(null, [a]);
    expect(statSync(vault.folder).mode & 0o777).toBe(0o700);
    expect(readdirSync(vault.folder)).toEqual(["logins.sealed", "vault.json"]);
    for (const name of readdirSync(vault.folder)) {
      expect(statSync(join(vault.folder, name)).mode & 0o777).toBe(0o600);
      expect(readFileSync(join(vault.folder, name), "latin1")).not.toMatch(/site-a|user-a|password-a|id-a/);
    }
  });

  test("a locked keyring is an error rather than an empty store, and the host recovers by itself", async () => {
    const vault = newVault(keyring, options);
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
    const vault = newVault(keyring, options);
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
    const vault = newVault(keyring, options);
    const host = vault.host();
    const head = await host.push(null, [a]);
    const bytes = readFileSync(vault.file);
    await expect(vault.store().setAside()).rejects.toThrow(/can be read/);

    await keyring.secretTool(["clear", ...keyAttributes(vault)]);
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
    const vault = newVault(keyring, options);
    await vault.host().push(null, [a]);
    await keyring.lock();
    await expect(vault.store().setAside()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(existsSync(vault.file)).toBe(true);
  });

  test("a watcher hears of each commit by another process, the first too", async () => {
    const vault = newVault(keyring, options);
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

  test("destroying a vault leaves nothing of it, and spares other vaults", async () => {
    const [vault, other] = [newVault(keyring, options), newVault(keyring, options)];
    await vault.host().push(null, [a]);
    await save(other.store(), [b]);
    await vault.store().destroy();
    expect(readdirSync(vault.data)).toEqual([]);
    for (const attribute of ["vault", "username"]) {
      expect((await keyring.secretTool(["search", "--all", attribute, vault.name])).stdout).toBe("");
    }
    expect((await other.host().pull()).logins).toEqual([b]);
  });
});
