import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHROMIUM_ID, filesUnder, FIREFOX_ID, LOGIN, newUser, OTHER_CHROMIUM_ID, readJson } from "./user.js";

const keyringItems = async (user, vault) => (await user.keyring.secretTool(["search", "--all", "vault", vault])).stdout;

test("uninstall removes the host and every manifest, and a new install finds the logins in their store", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install("--firefox", FIREFOX_ID, "--store", "items");
  await user.install("--user-data-dir", "profile");
  await user.push();

  expect(await user.must("uninstall")).toContain("Its data stays");
  const left = Object.keys(filesUnder(user.home)).filter((path) => !/\/(keyrings|vault-notes)\//.test(path));
  expect(left).toEqual([]);

  expect(await user.install()).toContain("items store");
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
  expect(existsSync(user.firefoxManifest)).toBe(false);
});

test("uninstalling one vault or one extension leaves the others working", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install("--firefox", FIREFOX_ID);
  await user.must("install", "--vault", "other", "--chromium", OTHER_CHROMIUM_ID, "--chromium", CHROMIUM_ID);

  await user.must("uninstall", "--vault", "notes", "--firefox", FIREFOX_ID);
  expect(existsSync(user.firefoxManifest)).toBe(false);
  await user.must("uninstall", "--vault", "other");
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual([`chrome-extension://${CHROMIUM_ID}/`]);
  expect((await user.pull()).result.logins).toEqual([]);
  expect((await user.ask({ op: "pull", cursors: [], vault: "other" })).error.reason).toBe("hostForbidden");
});

test("--purge deletes one vault's file, key and items, and nothing of another's", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install("--store", "items");
  await user.push();
  await user.must("install", "--vault", "other", "--chromium", CHROMIUM_ID);
  const otherSecret = (create) => user.ask({ op: "secret", vault: "other", salt: "salt", create });
  const { secret } = (await otherSecret(true)).result;
  expect(await keyringItems(user, "notes")).toContain(LOGIN.password);

  await user.must("uninstall", "--vault", "notes", "--purge");
  expect(await keyringItems(user, "notes")).toBe("");
  expect(existsSync(join(user.data, "vault-notes"))).toBe(false);
  expect((await otherSecret(false)).result).toEqual({ secret });

  await user.must("uninstall", "--vault", "other", "--purge");
  expect(existsSync(user.data)).toBe(false);
});

test("--purge with a locked keyring fails, and deletes nothing", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.push();
  const before = filesUnder(user.data);
  await user.keyring.lock();
  expect((await user.cli("uninstall", "--vault", "notes", "--purge")).status).toBe(1);
  expect(filesUnder(user.data)).toEqual(before);
});

test("a mistyped vault or id is named, and changes nothing", async () => {
  const user = await newUser();
  await user.install();
  const before = filesUnder(user.home);
  expect(await user.cli("uninstall", "--vault", "nots")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: There is no vault named nots\. There is: notes\. /),
  });
  expect(await user.cli("uninstall", "--vault", "notes", "--firefox", FIREFOX_ID)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${FIREFOX_ID} is not listed`),
  });
  expect(filesUnder(user.home)).toEqual(before);
});

test("uninstall leaves alone the manifests of a host in another data folder", async () => {
  const user = await newUser();
  await user.install("--firefox", FIREFOX_ID);
  const before = filesUnder(user.home);
  user.env.WEBEXT_LOGINS_DATA = join(user.home, "elsewhere");
  expect(await user.must("uninstall")).toBe("The host is not installed.\n");
  expect(filesUnder(user.home)).toEqual(before);
});
