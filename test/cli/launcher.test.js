import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { replaceFile } from "../../src/setup/busy-files.js";
import { checkNode } from "../../src/setup/doctor/host.js";
import { launcherText } from "../../src/setup/launcher.js";
import { nativeKeyringFiles } from "../../src/setup/package-host.js";
import { CHROMIUM_ID, LOGIN, newUser, run, temporaryFolder } from "./user.js";

test.each(["my home folder", `it's "Zoë's" $HOME & \`co\` 100% #1`])(
  "the launcher works with no PATH from a folder named %s",
  async (name) => {
    const user = await newUser({ name });
    await user.install();
    expect((await user.ask({ op: "hello" })).result.dataFolder).toBe(user.data);
  },
);

test("the launcher works after the npx cache is cleared", async () => {
  const user = await newUser({ withKeyring: true });
  const cached = join(user.home, ".npm/_npx/1/node_modules/webext-logins");
  for (const path of ["package.json", "dist/node"]) cpSync(path, join(cached, path), { recursive: true });
  // Run as the bin is, by its first line.
  const args = ["install", "--vault", "notes", "--chromium", CHROMIUM_ID];
  expect((await run(join(cached, "dist/node/cli.js"), args, { env: user.env })).status).toBe(0);
  rmSync(join(user.home, ".npm"), { recursive: true });
  await user.push();
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test("the host that macOS and Windows get runs from its copy of the native keyring package", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  const env = { WEBEXT_LOGINS_KEYRING: "native" };
  const ask = () => user.ask({ op: "secret", salt: "salt", create: true }, { env });
  expect((await ask()).error.message).toContain("@napi-rs/keyring");
  for (const [path, content] of nativeKeyringFiles(process)) replaceFile(join(user.data, "host", path), content);
  expect(Buffer.from((await ask()).result.secret, "base64")).toHaveLength(32);
});

test("the browser's own XDG_DATA_HOME and NODE_OPTIONS do not reach the host", async () => {
  const user = await newUser();
  await user.install();
  const env = { XDG_DATA_HOME: temporaryFolder(), NODE_OPTIONS: "--require /nonexistent" };
  expect((await user.ask({ op: "hello" }, { env })).result.dataFolder).toBe(user.data);
});

test("the launcher keeps to the Node that installed it, and takes the one on PATH when that is gone", async () => {
  const user = await newUser();
  await user.install();
  const PATH = temporaryFolder();
  const used = join(PATH, "used");
  writeFileSync(join(PATH, "node"), `#!/bin/sh\n: > "${used}"\nexec "${process.execPath}" "$@"\n`, { mode: 0o755 });
  const greet = async () => (await user.ask({ op: "hello" }, { env: { PATH } })).result.protocol;
  expect([await greet(), existsSync(used)]).toEqual([1, false]);

  writeFileSync(user.launcher, launcherText({ platform: "linux", dataFolder: user.data }, "/nonexistent/node"));
  expect([await greet(), existsSync(used)]).toEqual([1, true]);
});

test("a pinned Node that exists but cannot start is passed over, and doctor says so", async () => {
  const user = await newUser();
  await user.install();
  const node = join(user.home, "node");
  writeFileSync(node, "#!/bin/sh\necho 'Library not loaded: libicui18n' >&2\nexit 134\n", { mode: 0o755 });
  writeFileSync(user.launcher, launcherText({ platform: "linux", dataFolder: user.data }, node));
  expect((await user.ask({ op: "hello" }, { env: { PATH: dirname(process.execPath) } })).result.protocol).toBe(1);
  expect(checkNode(node, "22.0.0")).toMatchObject({
    status: "warning",
    message: expect.stringContaining("does not start"),
  });
});
