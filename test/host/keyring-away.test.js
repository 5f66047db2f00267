import { readdirSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { startBus } from "../../src/testing/keyring-bus.js";
import { busError, FakeService, serve } from "./support/fake-service.js";
import { callKeyring, failure, login, logins, newVault, ownKeyring, temporaryFolder, until } from "./support/host.js";

const [a, b] = [login("a"), login("b")];
const pullWithPrompt = (host) => host.request("pull", { cursors: [], prompt: true });

/** Stands where gnome-keyring looks for its dialog, and never shows one. Gives the calls that it got. */
async function silentPrompter(keyring) {
  const calls = [];
  await serve(keyring.env.DBUS_SESSION_BUS_ADDRESS, "org.gnome.keyring.SystemPrompter", async ({ member }) => {
    calls.push(member);
    return member === "GetAll" ? ["a{sv}", {}] : [];
  });
  return () => calls.filter((member) => member === "BeginPrompting").length;
}

async function lockedVault(keyring, options) {
  const vault = newVault(keyring, options);
  const host = vault.host();
  const head = await host.push(null, [a]);
  if (keyring.lock) await keyring.lock();
  else keyring.isLocked = true;
  return { vault, host, head };
}

describe("gnome-keyring", () => {
  test("a dismissed prompt has its own reason and loses nothing", async () => {
    const keyring = await ownKeyring();
    const { host, head } = await lockedVault(keyring);
    await expect(pullWithPrompt(host)).rejects.toMatchObject(failure("dismissed", /dismissed/));
    await keyring.unlock();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test("only a request that allows it prompts, and a prompt that nobody answers is given up", async () => {
    const keyring = await ownKeyring();
    const countPrompts = await silentPrompter(keyring);
    const { host, head } = await lockedVault(keyring, { env: { WEBEXT_LOGINS_PROMPT_SECONDS: "0.5" } });
    for (const call of [() => host.pull(), () => host.push(head, [b]), () => host.secret()]) {
      await expect(call()).rejects.toMatchObject({ reason: "keyringLocked" });
    }
    await expect(pullWithPrompt(host)).rejects.toMatchObject(failure("dismissed", /not answered/));
    await until(countPrompts);
    expect(countPrompts()).toBe(1);
    await keyring.unlock();
    expect(await host.pull()).toMatchObject({ head, logins: [a] });
  });

  test("a daemon that dies during a prompt ends the wait", async () => {
    const keyring = await ownKeyring();
    const countPrompts = await silentPrompter(keyring);
    const { host } = await lockedVault(keyring);
    const outcome = pullWithPrompt(host).catch((error) => error);
    await until(countPrompts);
    await keyring.stop();
    expect(await outcome).toMatchObject(failure("noKeyring", /stopped or restarted/));
    await keyring.start();
    expect((await host.pull()).logins).toEqual([a]);
  });

  test("a host whose browser leaves during a prompt exits, and the daemon lives on", async () => {
    const keyring = await ownKeyring();
    const countPrompts = await silentPrompter(keyring);
    const { vault, host } = await lockedVault(keyring);
    pullWithPrompt(host).catch(() => {});
    await until(countPrompts);
    expect(await host.close()).toBe(0);
    await keyring.unlock();
    expect((await vault.host().pull()).logins).toEqual([a]);
  });

  test("a keyring with an empty password opens without a prompt", async () => {
    const { host } = await lockedVault(await ownKeyring({ password: "" }));
    expect((await host.pull()).logins).toEqual([a]);
  });

  test("a missing collection is named, and no key goes anywhere else", async () => {
    const keyring = await ownKeyring();
    const elsewhere = newVault(keyring, { collection: "work" }).host();
    await expect(elsewhere.secret()).rejects.toMatchObject(failure("noKeyring", /no work collection/));

    const host = newVault(keyring).host();
    const setDefault = (path) => callKeyring(keyring, "", "Service.SetAlias", "string:default", `objpath:${path}`);
    await setDefault("/org/freedesktop/secrets/collection/session");
    await expect(host.secret()).rejects.toMatchObject(failure("noKeyring", /ends when you log out/));
    await setDefault("/org/freedesktop/secrets/collection/login");
    await callKeyring(keyring, "/collection/login", "Collection.Delete");
    await expect(host.push(null, [a])).rejects.toMatchObject(failure("noKeyring", /no default collection/));
  });

  test("ten hosts lose nothing when the daemon restarts under them", async () => {
    const keyring = await ownKeyring();
    const vault = newVault(keyring, { store: "items" });
    const all = logins(10);
    const reasons = new Set();
    let stored = 0;
    const writers = all.map(async (record) => {
      const host = vault.host();
      const attempt = async () => {
        const { head, logins: found } = await host.pull();
        return found.some(({ id }) => id === record.id) || host.push(head, [record]);
      };
      await until(() => attempt().catch(({ reason }) => void reasons.add(reason)));
      stored++;
    });
    await until(() => stored);
    await keyring.stop();
    await keyring.start();
    await Promise.all(writers);
    expect(["noKeyring", "keyringLocked"]).toEqual(expect.arrayContaining([...reasons]));
    expect((await vault.host().pull()).logins.sort((x, y) => x.id.localeCompare(y.id))).toEqual(all);
  });
});

describe("the bus", () => {
  test.each([["unix:path=/nonexistent/bus"], ["disabled:"], [undefined]])("%s is no bus", async (address) => {
    const home = temporaryFolder();
    const vault = newVault({ env: { HOME: home, XDG_RUNTIME_DIR: home, DBUS_SESSION_BUS_ADDRESS: address } });
    const host = vault.host();
    await expect(host.pull()).rejects.toMatchObject(failure("noKeyring", /no D-Bus session bus/));
    await expect(host.push(null, [a])).rejects.toMatchObject({ reason: "noKeyring" });
    expect(readdirSync(vault.folder)).toEqual(["vault.json"]);
  });

  test("a host finds a bus that starts later, and one that starts again", async () => {
    const home = temporaryFolder();
    const host = newVault({ env: { HOME: home, XDG_RUNTIME_DIR: home } }).host();
    for (let run = 0; run < 2; run++) {
      await expect(host.pull()).rejects.toMatchObject(failure("noKeyring", /no D-Bus session bus/));
      const bus = await startBus(home);
      onTestFinished(bus.close);
      await expect(host.pull()).rejects.toMatchObject(failure("noKeyring", /No Secret Service is running/));
      await bus.close();
    }
  });
});

describe("other providers", () => {
  test("a locked collection whose searches find nothing is not taken for one without a key", async () => {
    const service = await FakeService.start();
    const host = newVault(service).host();
    const secret = await host.secret();
    service.isLocked = true;
    await expect(host.secret()).rejects.toMatchObject({ reason: "keyringLocked" });
    service.isLocked = false;
    expect([await host.secret(), service.items.size]).toEqual([secret, 1]);
  });

  test("a collection that locks in the middle of any pull gives an error, and no removal", async () => {
    const service = await FakeService.start();
    const host = newVault(service, { store: "items" }).host();
    const head = await host.push(null, [a, b]);
    let calls = 0;
    service.before = () => calls++;
    await host.pull(head);
    for (let at = 1, total = calls; at <= total; at++) {
      calls = 0;
      service.before = () => (service.isLocked ||= ++calls === at);
      await expect(host.pull(head)).rejects.toMatchObject({ reason: "keyringLocked" });
      service.isLocked = false;
    }
    service.before = () => {};
    expect(await host.pull(head)).toMatchObject({ head, removed: [] });
  });

  test("requests share one prompt, and others are answered while it is open", async () => {
    const service = await FakeService.start();
    const { host } = await lockedVault(service);
    const waiting = Promise.all([host.secret({ prompt: true }), pullWithPrompt(host)]);
    await until(() => service.prompts.length);
    await expect(host.pull()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(await host.request("hello")).toMatchObject({ protocol: 1 });
    service.prompts[0].accept();
    expect((await waiting)[1].logins).toEqual([a]);
    expect(service.prompts).toHaveLength(1);
  });

  test("a dismissed prompt does not come back with background syncs", async () => {
    const service = await FakeService.start();
    const { host } = await lockedVault(service);
    const outcome = pullWithPrompt(host).catch((error) => error);
    (await until(() => service.prompts[0])).dismiss();
    expect(await outcome).toMatchObject({ reason: "dismissed" });
    for (let sync = 0; sync < 3; sync++) await expect(host.pull()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(service.prompts).toHaveLength(1);
  });

  test("items with locks of their own are unlocked, and never skipped", async () => {
    const service = await FakeService.start();
    const host = newVault(service, { store: "items" }).host();
    const head = await host.push(null, [a, b]);
    service.find({ id: b.id })[0][1].isLocked = true;
    await expect(host.pull()).rejects.toMatchObject({ reason: "keyringLocked" });
    const pulled = pullWithPrompt(host);
    (await until(() => service.prompts[0])).accept();
    expect(await pulled).toMatchObject({ head, logins: [a, b] });
  });

  test("a collection that locks just before a write shows a background sync no prompt", async () => {
    const service = await FakeService.start();
    service.CreateItem = () => {
      service.isLocked = true;
      return ["oo", "/", "/org/freedesktop/secrets/prompt/create"];
    };
    await expect(newVault(service).host().secret()).rejects.toMatchObject({ reason: "keyringLocked" });
    expect(service.prompts).toEqual([]);
  });

  test("a provider that mangles binary secrets and caps their size still keeps a key", async () => {
    const service = await FakeService.start();
    service.damage = (secret) => Buffer.from(secret.toString()).subarray(0, 2560);
    const vault = newVault(service);
    const long = login("long", { password: "é".repeat(65_536) });
    await vault.host().push(null, [long]);
    expect((await vault.host().pull()).logins).toEqual([long]);
  });

  test("nothing is sealed under a key that the provider did not keep", async () => {
    const service = await FakeService.start();
    service.damage = (secret) => secret.subarray(1);
    const vault = newVault(service);
    await expect(vault.host().push(null, [a])).rejects.toMatchObject(failure("noKeyring", /did not keep/));
    expect(readdirSync(vault.folder)).toEqual(["vault.json"]);
  });

  test("a provider's own error is passed on by name alone", async () => {
    const service = await FakeService.start();
    service.before = () => Promise.reject(Object.assign(busError("org.example.Odd"), { message: "hunter2" }));
    const { reason, message } = await newVault(service)
      .host()
      .pull()
      .catch((error) => error);
    expect([reason, message.includes("org.example.Odd"), message.includes("hunter2")]).toEqual([
      "noKeyring",
      true,
      false,
    ]);
  });
});
