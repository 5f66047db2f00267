import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { VAULT_NAME } from "../extension/shared/vault-name.js";
import { DATA_FOLDER_VARIABLE, dataFolder } from "../src/host/paths.js";
import { browserEnvironment, type Environment } from "../src/testing/browser-home.js";
import { ExtensionBrowser } from "../src/testing/extension-browser.js";
import { startKeyring, type TestKeyring } from "../src/testing/keyring.js";
import { registerHost } from "../src/testing/register-host.js";

/** The manager asks for `nativeMessaging` in a prompt that no script can answer, so this copy requires it. */
function copyManager(target: string): void {
  cpSync("dist/chromium", target, { recursive: true });
  const file = join(target, "manifest.json");
  const { optional_permissions: optional, ...manifest } = JSON.parse(readFileSync(file, "utf8"));
  manifest.permissions.push(...optional);
  writeFileSync(file, JSON.stringify(manifest));
}

/** Windows has one registry for all profiles, so the user's own host gets its keys back. */
function restoreRegistry(env: Environment): void {
  spawnSync(process.execPath, ["dist/node/cli.js", "uninstall"], { env });
  if (existsSync(join(dataFolder(), "host"))) spawnSync(process.execPath, ["dist/node/cli.js", "install"]);
}

/** The manager extension, the host and, on Linux, a keyring, all in a folder that is removed afterwards. */
export class Stage {
  readonly folder = mkdtempSync(join(tmpdir(), "webext-logins-start-"));
  keyring: TestKeyring | undefined;
  readonly #extension = join(this.folder, "manager");
  readonly #browsers: ExtensionBrowser[] = [];
  #env: Environment | undefined;

  async prepare(): Promise<void> {
    copyManager(this.#extension);
    const home = join(this.folder, "home");
    if (process.platform === "linux") this.keyring = await startKeyring({ home });
    // macOS finds the user's keychain through the real home folder.
    const elsewhere = { HOME: homedir(), [DATA_FOLDER_VARIABLE]: join(this.folder, "data") };
    this.#env = browserEnvironment(home, this.keyring?.env ?? elsewhere);
  }

  /** Registers the host for a new profile, and starts Chromium on it. */
  async openProfile(headless: boolean): Promise<ExtensionBrowser> {
    const profile = this.#profileAt(this.#browsers.length);
    const env = this.#env!;
    const browser = new ExtensionBrowser({
      extension: this.#extension,
      profile,
      env,
      headless,
      viewport: null,
      colorScheme: null,
      args: !headless && env.WAYLAND_DISPLAY && !env.DISPLAY ? ["--ozone-platform=wayland"] : [],
      // Playwright's own handlers would exit before the profile is removed.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    this.#browsers.push(browser);
    await registerHost(env, ["--vault", VAULT_NAME, "--chromium", browser.extensionId, "--user-data-dir", profile]);
    await browser.start();
    return browser;
  }

  profileOf(browser: ExtensionBrowser): string {
    return this.#profileAt(this.#browsers.indexOf(browser));
  }

  /** Hides the host's manifest from a profile during some work. On Windows the registry has it, and it stays. */
  async withoutHost(browser: ExtensionBrowser, work: () => Promise<void>): Promise<void> {
    const manifests = join(this.profileOf(browser), "NativeMessagingHosts");
    if (!existsSync(manifests)) return work();
    renameSync(manifests, `${manifests}-hidden`);
    await work();
    cpSync(`${manifests}-hidden`, manifests, { recursive: true });
  }

  #profileAt(index: number): string {
    return join(this.folder, `profile-${index + 1}`);
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#browsers.map((browser) => browser.close()));
    await this.keyring?.close();
    if (process.platform === "win32" && this.#env) restoreRegistry(this.#env);
    // After Playwright's own exit handler, which ends a browser that was still starting.
    process.on("exit", () => rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 }));
  }
}
