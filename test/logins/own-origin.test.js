import { afterEach, expect, test, vi } from "vitest";
import { Service } from "../../src/background/service.js";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { exchange } from "../../src/sync/exchange.js";
import { memoryPlatform } from "../../src/testing/memory-platform.js";
import { updateMeta } from "../../src/vault/meta.js";
import { createChain } from "../sync/chain.js";

const TOKEN = { httpRealm: "api", username: "" };
const WITH_KEYRING = { keyring: { vault: "notes" } };

/** A browser profile, in which one version of an extension after another can be started. */
function createProfile(runtimeId = "runtime") {
  const platform = memoryPlatform("device");
  const profile = {
    start(install = {}) {
      const addonId = install.addonId ?? install.keyring?.vault ?? runtimeId;
      profile.service = new Service({ platform, addonId, runtimeId, install });
      return (profile.logins = profile.service.api);
    },
    /** The first format of the vault does not say which origin is the extension's own. */
    forgetOwnOrigin: () =>
      profile.service.queue.run(({ store }) => updateMeta(store, { ownOrigin: undefined, formerOrigins: undefined })),
    sync: (chain) => exchange(profile.service.queue, chain.request, false),
  };
  return profile;
}

const summary = async (logins, query) => (await logins.search(query)).map((login) => [login.origin, login.password]);

afterEach(() => vi.restoreAllMocks());

test("own credentials follow as the keyring is added, renamed and dropped, and others stay", async () => {
  const profile = createProfile();
  const login = await profile.start().store({ ...TOKEN, password: "token" });
  const foreign = await profile.logins.store({ ...TOKEN, origin: "addon:other", password: "theirs" });
  for (const [install, origin] of [
    [WITH_KEYRING, "addon:notes"],
    [{ keyring: { vault: "renamed" } }, "addon:renamed"],
    [WITH_KEYRING, "addon:notes"],
    [{}, "addon:runtime"],
  ]) {
    expect(await profile.start(install).search()).toEqual([{ ...login, origin }, foreign]);
  }
});

test("a vault that holds a token under both origins keeps the later, and the other in its history", async () => {
  const profile = createProfile();
  await profile.start().store({ ...TOKEN, password: "stale", timePasswordChanged: 1 });
  await profile.logins.store({ ...TOKEN, origin: "addon:notes", password: "current", timePasswordChanged: 2 });
  await profile.forgetOwnOrigin();

  const found = await profile.start(WITH_KEYRING).search(TOKEN);
  expect(found).toMatchObject([{ origin: "addon:notes", password: "current" }]);
  expect(await profile.logins.getHistory(found[0].id)).toMatchObject([{ password: "stale" }]);
});

test("a program that spells out the former origin still reaches its credentials", async () => {
  const profile = createProfile();
  const spelt = { ...TOKEN, origin: "addon:runtime" };
  const { id } = await profile.start().store({ ...spelt, password: "first" });
  const logins = profile.start(WITH_KEYRING);
  expect(await logins.store({ ...spelt, password: "second" })).toMatchObject({ id });
  expect(await logins.import([{ ...spelt, password: "exported" }])).toEqual({ rows: [{ result: "conflict", id }] });
  expect(await summary(logins, { hostname: spelt.origin })).toEqual([["addon:notes", "second"]]);
  await logins.remove(spelt);
  expect(await logins.count()).toBe(0);
});

test("an explicit addonId wins, and takes along only what was under the runtime's id", async () => {
  const [alone, sharing, released] = [createProfile(), createProfile(), createProfile()];
  await alone.start().store({ ...TOKEN, password: "token" });
  await sharing.start(WITH_KEYRING).store({ ...TOKEN, password: "token" });
  await released.start().store({ ...TOKEN, password: "token" });
  await released.forgetOwnOrigin();

  const install = { ...WITH_KEYRING, addonId: "chosen" };
  expect(await summary(alone.start(install))).toEqual([["addon:chosen", "token"]]);
  expect(await summary(sharing.start(install))).toEqual([["addon:notes", "token"]]);
  expect(await summary(released.start(install))).toEqual([["addon:runtime", "token"]]);
  expect(await sharing.logins.store({ ...TOKEN, password: "new" })).toMatchObject({ origin: "addon:chosen" });
});

test.each([
  ["older", [0, 1]],
  ["newer", [1, 0]],
])("two browsers on one host vault share the later token when the %s syncs first", async (_, order) => {
  const profiles = [createProfile("chromium-id"), createProfile("firefox@id")];
  const chain = createChain();
  for (const [index, profile] of profiles.entries()) {
    await profile.start().store({ ...TOKEN, password: `token ${index}`, timePasswordChanged: index });
  }
  for (const index of order) {
    await profiles[index].start(WITH_KEYRING).count();
    await profiles[index].sync(chain);
  }
  for (const profile of profiles) {
    await profile.sync(chain);
    expect(await summary(profile.logins)).toEqual([["addon:notes", "token 1"]]);
  }
});

test("a token that the host holds under the former origin is moved as it arrives, on the host too", async () => {
  const [earlier, fresh, chain] = [createProfile(), createProfile(), createChain()];
  await earlier.start().store({ ...TOKEN, password: "stale", timePasswordChanged: 1 });
  await earlier.sync(chain);
  await fresh.start(WITH_KEYRING).store({ ...TOKEN, password: "current" });

  await fresh.sync(chain);
  expect(await summary(fresh.logins)).toEqual([["addon:notes", "current"]]);
  await fresh.sync(chain);
  expect([...chain.state().values()].filter(Boolean)).toMatchObject([{ origin: "addon:notes", password: "current" }]);
});

test("a move reaches the host even if the first call fails or is a dry run", async () => {
  const [profile, chain] = [createProfile(), createChain()];
  await profile.start(WITH_KEYRING).store({ ...TOKEN, password: "token" });
  await profile.sync(chain);
  const logins = profile.start({ keyring: { vault: "renamed" } });
  await expect(logins.remove("unknown")).rejects.toMatchObject({ code: "notFound" });
  await logins.import([{ ...TOKEN, username: "other", password: "unsaved" }], { dryRun: true });
  await profile.sync(chain);
  expect([...chain.state().values()]).toMatchObject([{ origin: "addon:renamed" }]);
});

test("another extension's secret of the same name is not found as this one's", async () => {
  const logins = createProfile().start();
  const secret = { httpRealm: SECRET_REALM, username: "key" };
  await logins.store({ ...secret, origin: "addon:other", password: "1" });
  await logins.store({ ...secret, password: "2" });
  expect(await summary(logins, secret)).toEqual([["addon:runtime", "2"]]);
  expect(await logins.count()).toBe(2);
});

test("once settled, a call lists and writes nothing for it, after a restart too", async () => {
  const profile = createProfile();
  await profile.start().store({ ...TOKEN, password: "token" });
  await profile.start(WITH_KEYRING).count();
  const logins = profile.start(WITH_KEYRING);
  const spies = await profile.service.queue.run((tables) => [
    vi.spyOn(tables.logins, "list"),
    vi.spyOn(tables.store, "commit"),
  ]);
  await logins.getSavingEnabled("https://a.example");
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});
