import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Variant } from "@jellybrick/dbus-next";
import { startBus, type PrivateBus } from "./keyring-bus.js";

export interface KeyringOptions {
  /** Of the login keyring. With `""`, gnome-keyring keeps it as plain text. */
  password?: string;
  /** A home folder to keep the keyring's files in. It outlives `close`. By default there is a temporary one. */
  home?: string;
}

export interface SecretToolResult {
  /** 1 when a lookup or a clear finds nothing. */
  status: number | null;
  stdout: string;
  /** `secret-tool search` prints attributes here. */
  stderr: string;
}

/** A real gnome-keyring that shares nothing with the user's. It can show no prompt, so each is dismissed at once. */
export interface TestKeyring {
  /** Lay these over `process.env` for any process that is to use this keyring. */
  env: Record<string, string> & { HOME: string; XDG_DATA_HOME: string; DBUS_SESSION_BUS_ADDRESS: string };
  /** Locks the login keyring. */
  lock(): Promise<void>;
  /** Unlocks it, with no prompt. */
  unlock(): Promise<void>;
  /** Ends the daemon. The bus and the keyring's files stay. */
  stop(): Promise<void>;
  /** Starts the daemon again, unlocked. */
  start(): Promise<void>;
  /**
   * Runs `secret-tool` on this keyring.
   *
   * @throws if `secret-tool` is not installed.
   * @example
   * const { stdout } = await keyring.secretTool(["lookup", "vault", "notes", "id", id]);
   */
  secretTool(args: string[], input?: string | Uint8Array): Promise<SecretToolResult>;
  /** Ends the daemon and the bus, and removes the temporary files. */
  close(): Promise<void>;
}

const NAME = "org.freedesktop.secrets";
const ROOT = "/org/freedesktop/secrets";
const LOGIN = `${ROOT}/collection/login`;
const SERVICE = "org.freedesktop.Secret.Service";
const GNOME_INTERNAL = "org.gnome.keyring.InternalUnsupportedGuiltRiddenInterface";

/** `--unlock` makes no keyring for an empty password. */
function writePlainKeyring(dataHome: string): void {
  const file = join(dataHome, "keyrings", "login.keyring");
  mkdirSync(join(dataHome, "keyrings"), { recursive: true, mode: 0o700 });
  if (!existsSync(file)) writeFileSync(file, "[keyring]\ndisplay-name=Login\nctime=0\nmtime=0\n", { mode: 0o600 });
}

async function spawned<Child extends ChildProcess>(child: Child, debianPackage: string): Promise<Child> {
  await once(child, "spawn").catch(() => {
    throw new Error(`${child.spawnfile} could not be started. Install it: apt-get install ${debianPackage}`);
  });
  // A program may exit without reading its input.
  child.stdin?.on("error", () => {});
  return child;
}

const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

/** Runs `secret-tool` with `env` as its whole environment. */
export async function runSecretTool(
  env: Record<string, string | undefined>,
  args: string[],
  input: string | Uint8Array = "",
): Promise<SecretToolResult> {
  const child = await spawned(spawn("secret-tool", args, { env }), "libsecret-tools");
  child.stdin.end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status: child.exitCode, stdout, stderr };
}

async function unlockLogin(bus: PrivateBus, password: string): Promise<void> {
  const [, session] = await bus.call(NAME, ROOT, `${SERVICE}.OpenSession`, "sv", "plain", new Variant("s", ""));
  const secret = [session, Buffer.alloc(0), Buffer.from(password), "text/plain"];
  await bus.call(NAME, ROOT, `${GNOME_INTERNAL}.UnlockWithMasterPassword`, "o(oayays)", LOGIN, secret);
}

/** Starts a throwaway gnome-keyring on a private bus. Linux only. */
export async function startKeyring({ password = "throwaway", home }: KeyringOptions = {}): Promise<TestKeyring> {
  // Apart from the home folder, because a socket's path must be short.
  const scratch = mkdtempSync(join(tmpdir(), "keyring-"));
  const bus = await startBus(scratch);
  home ??= join(scratch, "home");
  const folders = {
    HOME: home,
    XDG_DATA_HOME: join(home, ".local", "share"),
    XDG_CONFIG_HOME: join(home, ".config"),
    XDG_CACHE_HOME: join(home, ".cache"),
    XDG_RUNTIME_DIR: join(scratch, "run"),
  };
  const env = { ...folders, DBUS_SESSION_BUS_ADDRESS: bus.address };
  const childEnv = { PATH: process.env.PATH, LC_ALL: "C.UTF-8", ...env };
  let daemon: ChildProcess | undefined;

  const keyring: TestKeyring = {
    env,
    async lock() {
      await bus.call(NAME, ROOT, `${SERVICE}.Lock`, "ao", [LOGIN]);
    },
    unlock: () => unlockLogin(bus, password),

    async start() {
      if (daemon && isRunning(daemon)) return;
      await keyring.stop();
      if (!password) writePlainKeyring(env.XDG_DATA_HOME);
      const args = ["--foreground", "--components=secrets", ...(password ? ["--unlock"] : [])];
      const child = spawn("gnome-keyring-daemon", args, { env: childEnv, stdio: ["pipe", "ignore", "ignore"] });
      daemon = await spawned(child, "gnome-keyring");
      child.stdin.end(password);
      while (!(await bus.hasOwner(NAME))) {
        if (!isRunning(child)) throw new Error(`gnome-keyring-daemon exited (${child.exitCode ?? child.signalCode}).`);
        await sleep(10);
      }
      await keyring.unlock();
    },

    async stop() {
      if (!daemon) return;
      if (isRunning(daemon)) {
        const wasSignalled = daemon.kill("SIGKILL");
        if (wasSignalled) await once(daemon, "exit");
      }
      daemon = undefined;
      while (await bus.hasOwner(NAME).catch(() => false)) await sleep(10);
    },

    secretTool: (args, input) => runSecretTool(childEnv, args, input),

    async close() {
      await keyring.stop();
      await bus.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };

  try {
    for (const folder of Object.values(folders)) mkdirSync(folder, { recursive: true, mode: 0o700 });
    await keyring.start();
  } catch (error) {
    await keyring.close();
    throw error;
  }
  return keyring;
}
