import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { copyOut, newFolder, npmInstall, packedTarball, removeFolder, ROOT, run } from "./packed.js";
import { writeFiles } from "./project.js";

const EXTENSION = {
  "extension/manifest.json": {
    manifest_version: 3,
    name: "A user's extension",
    version: "1.0",
    permissions: ["storage", "alarms", "nativeMessaging"],
    background: { service_worker: "background.js" },
  },
  "background.js": `
    import { installLogins } from "webext-logins/background";
    installLogins({ protection: "keyring", keyring: { vault: "demo" } });`,
  "main.spec.ts": `
    import { expect, test } from "webext-logins/playwright";
    test.use({ extensionPath: "extension", keyringVault: "demo", keyringStore: "items" });
    test("a login reaches the keyring, and comes back from it", async ({ logins, keyring }) => {
      await logins.create({ httpRealm: "api", username: "alice", password: "s3cret" });
      await logins.sync();
      expect((await keyring.secretTool(["lookup", "vault", "demo", "username", "alice"])).stdout).toBe("s3cret");
      await logins.reset();
      await logins.sync();
      expect(await logins.search()).toMatchObject([{ origin: "addon:demo", password: "s3cret" }]);
    });`,
};

async function gitUrl() {
  const repository = await copyOut(".");
  onTestFinished(() => removeFolder(repository));
  const git = (...args) => run(repository, "git", args, { GIT_CONFIG_GLOBAL: "/dev/null" });
  await git("init");
  await git("add", "--all");
  await git("-c", "user.name=Test", "-c", "user.email=test@example.test", "commit", "--message", "Copy the checkout");
  return `git+${pathToFileURL(repository)}`;
}

// Playwright loads a CommonJS project's tests with require(), so there is one project of each kind.
test.each([
  ["npm pack", "commonjs", packedTarball],
  ["a git URL", "module", gitUrl],
])(
  "installed from %s in a %s project, it takes a login to the keyring and back",
  { timeout: 900_000 },
  async (_, type, makeSpec) => {
    const { version } = JSON.parse(await readFile(join(ROOT, "package.json"), "utf8"));
    const { packages } = JSON.parse(await readFile(join(ROOT, "package-lock.json"), "utf8"));
    const locked = (name) => `${name}@${packages[`node_modules/${name}`].version}`;
    const project = await newFolder();
    onTestFinished(() => removeFolder(project));
    await writeFiles(project, { "package.json": { private: true, type }, ...EXTENSION });

    await npmInstall(project, await makeSpec(), locked("@playwright/test"), locked("esbuild"));
    const npx = (...args) => run(project, "npx", ["--no", "--", ...args]);
    expect((await npx("webext-logins", "--version")).trim()).toBe(version);
    await npx("esbuild", "background.js", "--bundle", "--outdir=extension");
    expect(await npx("playwright", "test", "--timeout=240000")).toContain("1 passed");
  },
);
