import { cpSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHROMIUM_ID, filesUnder, LOGIN, MANIFEST, newUser, OTHER_CHROMIUM_ID, readJson } from "./user.js";

const origins = (...ids) => ids.map((id) => `chrome-extension://${id}/`);

test("under another XDG_DATA_HOME, every command works on the folder that the browsers use", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.push();
  user.env.XDG_DATA_HOME = join(user.home, "other");

  await user.must("install", "--vault", "second", "--chromium", OTHER_CHROMIUM_ID);
  expect(readJson(user.chromiumManifest)).toMatchObject({
    path: user.launcher,
    allowed_origins: origins(CHROMIUM_ID, OTHER_CHROMIUM_ID),
  });
  expect(await user.must("doctor")).toMatch(/notes: .*\b1 login/);
  expect(await user.must("export", "--vault", "notes", "-")).toContain(LOGIN.password);
  await user.must("uninstall", "--vault", "second", "--purge");
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
  expect(existsSync(user.env.XDG_DATA_HOME)).toBe(false);
});

test("a folder that XDG_DATA_HOME chose is found without it, also when no manifest is left", async () => {
  const user = await newUser();
  const chosen = join(user.home, "data/webext-logins");
  user.env.XDG_DATA_HOME = join(user.home, "data");
  await user.install();
  delete user.env.XDG_DATA_HOME;
  // As after release 0.1.0, which kept no note of the folder.
  rmSync(join(user.home, ".local/state"), { recursive: true });
  await user.must("uninstall");
  expect(await user.install()).toContain(` in ${chosen}/host\n`);
  expect(existsSync(user.data)).toBe(false);
});

test("a Snap's terminal does not put the host or its manifests in the Snap's folders", async () => {
  const user = await newUser();
  user.env.XDG_DATA_HOME = join(user.home, "snap/code/178/.local/share");
  user.env.XDG_CONFIG_HOME = join(user.home, "snap/code/178/.config");
  await user.install();
  expect(readJson(user.chromiumManifest).path).toBe(user.launcher);
  expect(existsSync(join(user.home, "snap"))).toBe(false);
});

test("a host in a folder named outright does not take over another host's manifests", async () => {
  const user = await newUser();
  await user.install();
  const before = filesUnder(join(user.home, ".config"));
  user.env.WEBEXT_LOGINS_DATA = join(user.home, "elsewhere");
  const { status, stderr } = await user.cli("install", "--vault", "second", "--chromium", OTHER_CHROMIUM_ID);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(`the host in ${user.data},`) });
  expect(filesUnder(join(user.home, ".config"))).toEqual(before);
});

test("of one vault in two folders, doctor warns, and --purge does not delete the key that they share", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.push();
  const second = join(user.home, "second");
  cpSync(join(user.data, "vault-notes/vault.json"), join(second, "vault-notes/vault.json"));
  user.env.WEBEXT_LOGINS_DATA = second;

  const namesFirst = expect.stringContaining(user.data);
  expect((await user.doctor()).warnings).toMatchObject([{ vault: "notes", message: namesFirst }]);
  expect(await user.cli("uninstall", "--vault", "notes", "--purge")).toMatchObject({ status: 1, stderr: namesFirst });
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test.each([
  ["this release", () => {}],
  ["the first release", (user) => rmSync(join(user.home, ".local/state"), { recursive: true })],
])("a folder that was named outright to %s is found again after uninstall", async (_, age) => {
  const user = await newUser();
  const named = join(user.home, "big");
  user.env.WEBEXT_LOGINS_DATA = named;
  await user.install();
  age(user);
  await user.must("uninstall");
  delete user.env.WEBEXT_LOGINS_DATA;
  expect(await user.install()).toContain(` in ${named}/host\n`);
});

test("a test's folder is not taken for the user's, but --purge spares its key", async () => {
  const user = await newUser();
  const named = join(user.home, "scratch");
  user.env.WEBEXT_LOGINS_DATA = named;
  await user.install("--user-data-dir", "profile");
  delete user.env.WEBEXT_LOGINS_DATA;
  expect(await user.install()).toContain(` in ${user.data}/host\n`);
  const { stderr } = await user.cli("uninstall", "--vault", "notes", "--purge");
  expect(stderr).toContain(`${named}/vault-notes uses the same key`);
});

test("--purge spares the key of a folder whose disk is away", async () => {
  const user = await newUser();
  const disk = join(user.home, "disk");
  user.env.WEBEXT_LOGINS_DATA = join(disk, "data");
  await user.install();
  delete user.env.WEBEXT_LOGINS_DATA;
  renameSync(disk, `${disk}-away`);
  await user.install();
  const { stderr } = await user.cli("uninstall", "--vault", "notes", "--purge");
  expect(stderr).toContain(`${disk}/data/vault-notes used the same key and cannot be seen`);
});

test("after the vaults are moved to another folder, install leads every browser there", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.install("--user-data-dir", "profile");
  await user.push();
  const moved = join(user.home, "moved");
  mkdirSync(moved);
  renameSync(join(user.data, "vault-notes"), join(moved, "vault-notes"));
  user.env.WEBEXT_LOGINS_DATA = moved;
  await user.must("install");

  user.launcher = join(moved, "host/launch");
  for (const manifest of [user.chromiumManifest, join(user.home, "profile/NativeMessagingHosts", MANIFEST)]) {
    expect(readJson(manifest).path).toBe(user.launcher);
  }
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test.each([
  [".config", "other"],
  ["other", ".config"],
])("manifests under %s are updated, checked and removed from a terminal that names %s", async (first, second) => {
  const user = await newUser();
  const manifests = [first, second].map((name) => join(user.home, name, "chromium/NativeMessagingHosts", MANIFEST));
  user.env.XDG_CONFIG_HOME = join(user.home, first);
  await user.install();
  // As after release 0.1.0, which recorded no config folder.
  if (first === ".config") cpSync("test/cli/installed-v1.json", join(user.data, "host/installed.json"));
  user.env.XDG_CONFIG_HOME = join(user.home, second);
  await user.install("--chromium", OTHER_CHROMIUM_ID);
  for (const manifest of manifests) {
    expect(readJson(manifest).allowed_origins).toEqual(origins(CHROMIUM_ID, OTHER_CHROMIUM_ID));
  }

  const chromes = manifests[0].replace("/chromium/", "/google-chrome/");
  rmSync(chromes);
  expect((await user.doctor()).faults.map(({ message }) => message)).toContain(`Chrome: ${chromes} is missing.`);
  await user.must("uninstall");
  expect(manifests.filter(existsSync)).toEqual([]);
});

test("a first install from a Flatpak's terminal reaches the browsers outside it", async () => {
  const user = await newUser();
  user.env.XDG_CONFIG_HOME = join(user.home, ".var/app/org.example.Editor/config");
  await user.install();
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual(origins(CHROMIUM_ID));
});
