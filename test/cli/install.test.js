import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHROMIUM_ID, filesUnder, FIREFOX_ID, LOGIN, MANIFEST, newUser, OTHER_CHROMIUM_ID, readJson } from "./user.js";

const origin = (id) => `chrome-extension://${id}/`;
const manifests = (user) => Object.keys(filesUnder(user.home)).filter((path) => path.endsWith(MANIFEST));

test("install registers the usual browsers, and any other that has a folder", async () => {
  const user = await newUser();
  mkdirSync(join(user.home, ".config/vivaldi"), { recursive: true });
  const output = await user.install("--firefox", FIREFOX_ID);
  expect(manifests(user)).toEqual([
    `.config/chromium/NativeMessagingHosts/${MANIFEST}`,
    `.config/google-chrome/NativeMessagingHosts/${MANIFEST}`,
    `.config/vivaldi/NativeMessagingHosts/${MANIFEST}`,
    `.mozilla/native-messaging-hosts/${MANIFEST}`,
  ]);
  expect(output).toContain(`Firefox: ${user.firefoxManifest}`);
  expect(readJson(user.firefoxManifest)).toMatchObject({ path: user.launcher, allowed_extensions: [FIREFOX_ID] });
  expect(statSync(user.data).mode & 0o777).toBe(0o700);
});

test("Firefox's manifest goes in ~/.mozilla when its profiles are in the XDG folder, and makes no profile root", async () => {
  const user = await newUser();
  mkdirSync(join(user.home, ".config/mozilla/firefox"), { recursive: true });
  await user.must("install", "--vault", "notes", "--firefox", FIREFOX_ID);
  expect(manifests(user)).toEqual([`.mozilla/native-messaging-hosts/${MANIFEST}`]);
  expect(existsSync(join(user.home, ".mozilla/firefox"))).toBe(false);
});

test("a browser's folder that cannot be written is named, and the other browsers are registered", async () => {
  const user = await newUser();
  // A file in the folder's place stops root too, as permissions would not.
  mkdirSync(join(user.home, ".config"));
  writeFileSync(join(user.home, ".config/google-chrome"), "");
  const args = ["--vault", "notes", "--chromium", CHROMIUM_ID, "--firefox", FIREFOX_ID];
  expect(await user.cli("install", ...args)).toEqual({
    status: 1,
    stdout: expect.not.stringContaining("Chrome:"),
    stderr: expect.stringMatching(/^error: Chrome: could not change .*google-chrome.*\(ENOTDIR\)\.\n$/),
  });
  expect(manifests(user).map((path) => join(user.home, path))).toEqual([user.chromiumManifest, user.firefoxManifest]);
});

test("running it again adds to what is there, and each extension opens only its own vault", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install("--firefox", FIREFOX_ID);
  await user.must("install", "--vault", "other", "--chromium", origin(OTHER_CHROMIUM_ID));
  await user.must("install", "--vault", "notes", "--firefox", "second@example.org", "--firefox", FIREFOX_ID);
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual([CHROMIUM_ID, OTHER_CHROMIUM_ID].map(origin));
  expect(readJson(user.firefoxManifest).allowed_extensions).toEqual([FIREFOX_ID, "second@example.org"]);
  const pull = (vault) => user.ask({ op: "pull", cursors: [], vault }, { id: OTHER_CHROMIUM_ID });
  expect((await pull("other")).result.logins).toEqual([]);
  expect((await pull("notes")).error.reason).toBe("hostForbidden");
});

test("installs that run at once lose no id", async () => {
  const user = await newUser();
  const ids = [..."abcd"].map((letter) => letter.repeat(32));
  await Promise.all(ids.map((id, index) => user.must("install", "--vault", `v${index % 2}`, "--chromium", id)));
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual(ids.map(origin));
});

test("--user-data-dir leaves the everyday browsers alone, and later runs keep its manifest up to date", async () => {
  const user = await newUser();
  await user.install("--user-data-dir", "my profile");
  await user.must("install");
  const manifest = `my profile/NativeMessagingHosts/${MANIFEST}`;
  expect(manifests(user)).toEqual([manifest]);

  await user.install("--chromium", OTHER_CHROMIUM_ID);
  expect(readJson(join(user.home, manifest))).toEqual(readJson(user.chromiumManifest));
  expect(readJson(user.chromiumManifest).allowed_origins).toHaveLength(2);

  rmSync(join(user.home, "my profile"), { recursive: true });
  await user.must("install");
  expect(existsSync(join(user.home, "my profile"))).toBe(false);
});

test("--store moves a vault to keyring items and back, and a run without it moves nothing", async () => {
  const user = await newUser({ withKeyring: true });
  const lookUp = () => user.keyring.secretTool(["lookup", "vault", "notes", "username", "ada"]);
  await user.install();
  await user.push();

  expect(await user.install("--store", "items")).toContain("items store");
  expect((await lookUp()).stdout).toBe(LOGIN.password);
  expect(await user.install()).toContain("items store");

  await user.install("--store", "sealed");
  expect((await lookUp()).status).toBe(1);
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test("a move that the keyring refuses fails, and leaves the vault in its store", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.push();
  await user.keyring.lock();
  const { status, stderr } = await user.cli("install", "--vault", "notes", "--store", "items");
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/unlock/i) });
  await user.keyring.unlock();
  expect(await user.install()).toContain("sealed store");
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test("an older package does not replace a later host, but a later one replaces an older", async () => {
  const user = await newUser();
  await user.install();
  const [record, script] = ["installed.json", "host.mjs"].map((name) => join(user.data, "host", name));
  const installOver = async (release) => {
    writeFileSync(record, JSON.stringify({ ...readJson(record), release }));
    writeFileSync(script, release);
    await user.must("install");
    return readFileSync(script, "utf8");
  };
  expect(await installOver("999.0.0")).toBe("999.0.0");
  expect(await installOver("0.0.1")).toBe(readFileSync("dist/node/host.js", "utf8"));
});

test("the first release's record of an installation is still understood", async () => {
  const user = await newUser();
  cpSync("test/cli/installed-v1.json", join(user.data, "host/installed.json"));
  await user.install("--user-data-dir", "profile");
  // Only the record says that the default folders are in use.
  expect(readJson(user.chromiumManifest).allowed_origins).toEqual([origin(CHROMIUM_ID)]);
});

test.each([
  [["install"], /--vault/],
  [["install", "--chromium", CHROMIUM_ID], /--vault/],
  [["install", "--vault", "../notes"], /vault's name/],
  [["install", "--vault", "notes", "--chromium", FIREFOX_ID], /32 letters/],
  [["install", "--vault", "notes", "--firefox", CHROMIUM_ID], /gecko\.id/],
  [["install", "--vault", "notes", "--firefox", "\x1b[2J"], /'\\u001b\[2J'/],
  [["install", "--vault", "notes", "--store", "plain"], /sealed, items/],
  [["install", "--vault", "notes", "--collection", ""], /alias/],
  [["uninstall", "--purge"], /--vault/],
  [["set-aside"], /--vault/],
  [["make-installer", "--vault", "notes", "--chromium", CHROMIUM_ID], /--out/],
  [["make-installer", "--vault", "notes", "--out", "setup"], /name an extension/],
  [["instal"], /Did you mean install/],
  [[], /Usage:/],
])("%j is refused with status 2, and changes nothing", async (args, message) => {
  const user = await newUser();
  expect(await user.cli(...args)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(filesUnder(user.home)).toEqual({});
});

test("--help and --version succeed", async () => {
  const user = await newUser();
  expect(await user.must("--version")).toBe(`${readJson("package.json").version}\n`);
  const help = await user.must("--help");
  for (const name of ["install", "uninstall", "doctor", "set-aside", "make-installer", "import", "export"])
    expect(help).toContain(`\n  ${name} `);
});
