import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

const [LOGIN, OTHER] = numbered(2);
const VAULT = "shared";
const spec = (keyring, options) => ({ options: { keyring: { vault: VAULT, ...keyring }, ...options } });
const syncStatus = (browser) => async () => (await browser.logins.getStatus()).sync;
const passwords = (browser) => async () => (await browser.logins.search()).map(({ password }) => password).sort();

/** The host processes that were started with this keyring's bus. */
function hostsOf(keyring) {
  return readdirSync("/proc").filter((pid) => {
    try {
      const read = (name) => readFileSync(`/proc/${pid}/${name}`, "utf8");
      return (
        read("cmdline").includes("host") &&
        read("cmdline").includes(keyring.env.XDG_DATA_HOME) &&
        read("comm").startsWith("node")
      );
    } catch {
      return false;
    }
  });
}

test("logins come back whole in a brand-new profile, and changes flow both ways", async ({ launch, keyring }) => {
  const first = await launch({ keyring, extension: spec() });
  const { id } = await first.logins.create(LOGIN);
  await first.logins.update(id, { password: "second" });
  const own = await first.logins.create({ httpRealm: "api", username: "", password: "token" });
  expect(own.origin).toBe(`addon:${VAULT}`);
  await expect.poll(syncStatus(first)).toMatchObject({ state: "idle", pending: 0, lastSynced: expect.any(Number) });

  const second = await launch({ keyring, extension: spec() });
  await expect.poll(() => second.logins.search()).toEqual(await first.logins.search());
  expect(await second.logins.getHistory(id)).toEqual(await first.logins.getHistory(id));

  const events = await (await first.openPage()).recordEvents(["onCreated", "onChanged", "onRemoved"]);
  await second.logins.update(id, { username: "renamed" });
  await second.logins.remove(own.id);
  await second.logins.create(OTHER);
  await second.logins.sync();
  expect(await first.logins.sync()).toEqual({ pushed: 0, pulled: 3 });
  expect(await first.logins.search()).toEqual(await second.logins.search());
  await expect
    .poll(async () => (await events()).map(([name]) => name).sort())
    .toEqual(["onChanged", "onCreated", "onRemoved"]);
  await expect.poll(() => hostsOf(keyring)).toEqual([]);
});

test("without a host or keyring the API works, the status says why, and the changes go over later", async ({
  launch,
  keyring,
}) => {
  const browser = await launch({ keyring, extension: spec(), host: false });
  const waiting = (reason, pending) => ({ state: "waiting", pending, error: { code: "keyring", reason } });
  await browser.logins.create(LOGIN);
  await expect.poll(syncStatus(browser)).toMatchObject(waiting("hostMissing", 1));
  await expect(browser.logins.sync()).rejects.toMatchObject({
    reason: "hostMissing",
    message: expect.stringContaining(`install --vault ${VAULT} --${browser.name} ${browser.extensionId}`),
  });

  await keyring.stop();
  await browser.installHost(VAULT);
  await expect(browser.logins.sync()).rejects.toMatchObject({ reason: "noKeyring" });
  await keyring.start();
  await browser.logins.sync();

  await keyring.lock();
  await browser.logins.create(OTHER);
  await browser.restart();
  await expect.poll(syncStatus(browser)).toMatchObject(waiting("keyringLocked", 1));
  expect(await browser.logins.count()).toBe(2);
  await keyring.unlock();
  await expect.poll(syncStatus(browser)).toMatchObject({ state: "idle", pending: 0, error: null });
  await browser.logins.reset();
  await expect.poll(passwords(browser)).toEqual([LOGIN.password, OTHER.password]);
});

test("one login of several megabytes, and many of multibyte text, cross both ways", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: spec() });
  const history = Array.from({ length: 10 }, (_, n) => ({ password: `${n}`.padEnd(65_536, "\u0001"), replacedAt: n }));
  const { id } = await browser.logins.create({ ...LOGIN, history });
  await browser.logins.import(numbered(300, 1).map((login) => ({ ...login, password: "😀字".repeat(1400) })));
  const all = await browser.logins.search();
  await browser.logins.sync();
  await browser.logins.reset();
  await browser.logins.sync();
  expect(await browser.logins.search()).toEqual(all);
  expect(await browser.logins.getHistory(id)).toEqual(history);
});

test("a locked vault does not sync, and does once it is unlocked", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: spec({ live: true }, { protection: "password" }) });
  await browser.logins.protect({ mode: "password", password: "secret" });
  await keyring.stop();
  await browser.logins.create(LOGIN);
  await browser.logins.lock();
  await keyring.start();
  await expect(browser.logins.sync()).rejects.toMatchObject({ code: "locked" });
  await expect.poll(syncStatus(browser)).toMatchObject({ state: "waiting", error: { code: "locked" } });
  await expect.poll(() => hostsOf(keyring)).toEqual([]);
  await browser.logins.unlock({ password: "secret" });
  await expect.poll(syncStatus(browser)).toMatchObject({ state: "idle", pending: 0 });
  await browser.logins.lock();
  await expect.poll(() => hostsOf(keyring)).toEqual([]);
});

test("live, it comes back from a killed host and a restarted keyring by itself", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: spec({ live: true }) });
  await browser.logins.sync();
  const [killed] = hostsOf(keyring);
  const large = browser.logins.import(numbered(2000));
  process.kill(Number(killed), "SIGKILL");
  await large;
  await keyring.stop();
  await keyring.start();
  await browser.logins.create(numbered(1, 2000)[0]);
  await expect.poll(syncStatus(browser)).toMatchObject({ state: "idle", pending: 0 });
  expect(hostsOf(keyring)).toEqual([expect.not.stringMatching(`^${killed}$`)]);
  await browser.logins.reset();
  await expect.poll(() => browser.logins.count()).toBe(2001);
});

test("what secret-tool stores, changes and clears arrives in the extension", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: spec({ live: true }), host: ["--store", "items"] });
  const item = (login) => [
    "xdg:schema",
    "org.webextlogins.Login",
    "vault",
    VAULT,
    "origin",
    login.origin,
    "username",
    login.username,
  ];
  const store = (login, password) =>
    keyring.secretTool(["store", "--label", "Test", ...item(login), "formActionOrigin", ""], password);
  await browser.logins.create(LOGIN);
  await browser.logins.sync();
  expect((await keyring.secretTool(["lookup", ...item(LOGIN)])).stdout).toBe(LOGIN.password);

  await store(OTHER, "stored");
  await expect.poll(passwords(browser)).toEqual([LOGIN.password, "stored"]);
  await store(LOGIN, "changed");
  await expect.poll(passwords(browser)).toEqual(["changed", "stored"]);
  await browser.logins.sync();
  await keyring.secretTool(["clear", ...item(OTHER)]);
  await expect.poll(passwords(browser)).toEqual(["changed"]);

  await browser.logins.import(numbered(1000, 2));
  await expect(browser.logins.sync()).rejects.toMatchObject({
    reason: "full",
    message: expect.stringContaining("sealed"),
  });
  expect(await browser.logins.count()).toBe(1001);
});

test("a host that misbehaves, or is of another release, is named as the cause", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: spec() });
  await browser.logins.create(LOGIN);
  await browser.logins.sync();
  const folder =
    browser.name === "firefox"
      ? join(keyring.env.HOME, ".mozilla/native-messaging-hosts")
      : join(browser.profile, "NativeMessagingHosts");
  const manifestFile = join(folder, "org.webextlogins.host.json");
  const manifest = JSON.parse(readFileSync(manifestFile, "utf8"));
  const path = join(keyring.env.HOME, "fake", "launcher");
  mkdirSync(join(path, ".."));

  const answering = (answer) => `process.stdin.on("data", (frame) => {
    const { id } = JSON.parse(JSON.parse(frame.subarray(4)).part);
    const body = Buffer.from(JSON.stringify({ part: JSON.stringify({ id, ...${JSON.stringify(answer)} }) }));
    process.stdout.write(Buffer.concat([Buffer.from(Uint32Array.of(body.length).buffer), body]));
  });`;
  const emptied = { since: null, head: "commit", logins: [{ id: "no login" }], removed: [] };
  for (const [index, [code, message]] of [
    ["", /stopped/],
    ['console.log("Debugging is on"); process.stdin.resume();', /stopped/],
    [answering({ v: 1, result: emptied }), /malformed/],
    [answering({ v: 2, result: {} }), /Update the extension/],
    [answering({ v: 0, result: {} }), /Update the host/],
  ].entries()) {
    writeFileSync(path + index, `#!${process.execPath}\n${code}`, { mode: 0o700 });
    writeFileSync(manifestFile, JSON.stringify({ ...manifest, path: path + index }));
    await expect(browser.logins.sync()).rejects.toMatchObject({
      reason: "hostFailed",
      message: expect.stringMatching(message),
    });
  }

  const list =
    browser.name === "firefox"
      ? { allowed_extensions: ["other@example"] }
      : { allowed_origins: [`chrome-extension://${"a".repeat(32)}/`] };
  writeFileSync(manifestFile, JSON.stringify({ ...manifest, ...list }));
  // Firefox does not tell the two apart.
  await expect(browser.logins.sync()).rejects.toMatchObject({
    reason: browser.name === "firefox" ? "hostMissing" : "hostForbidden",
  });
  expect(await browser.logins.count()).toBe(1);
});
