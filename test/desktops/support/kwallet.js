import { execFile, spawn } from "node:child_process";
import { pbkdf2Sync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { until } from "../../host/support/host.js";
import { end, isRunning, PASSWORD, SERVICE, startDesktop } from "./desktop.js";

const NAME = "org.kde.kwalletd5";
const WALLET = "kdewallet";

/** A real KWallet on a private bus and screen. `settings` are further lines of `kwalletrc`, under `[Wallet]`. */
export async function startKWallet({ settings = "" } = {}) {
  const desktop = await startDesktop();
  const { bus, env } = desktop;
  const screen = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [display] = await once(screen.stdout, "data");
  const childEnv = { ...desktop.childEnv, DISPLAY: `:${String(display).trim()}`, QT_QPA_PLATFORM: "xcb" };

  const folder = join(env.XDG_DATA_HOME, "kwalletd");
  const salt = randomBytes(56);
  mkdirSync(folder, { recursive: true });
  mkdirSync(env.XDG_CONFIG_HOME);
  writeFileSync(join(folder, `${WALLET}.salt`), salt);
  writeFileSync(join(env.XDG_CONFIG_HOME, "kwalletrc"), `[Wallet]\nFirst Use=false\n${settings}\n`);
  const passwordHash = pbkdf2Sync(PASSWORD, salt, 50_000, 56, "sha512");

  const call = async (member, ...rest) =>
    (await bus.call(NAME, "/modules/kwalletd5", `org.kde.KWallet.${member}`, ...rest))[0];
  const xdotool = (...args) => promisify(execFile)("xdotool", args, { env: childEnv });
  let daemon;

  const keyring = {
    env,
    file: join(folder, `${WALLET}.kwl`),
    isOpen: () => call("isOpen", "s", WALLET),
    /** What the Secret Service says, which may differ. */
    claimsToBeLocked: () => desktop.isLocked(WALLET),
    lock: () => call("close", "sb", WALLET, true),

    /** As the login screen does it, which also makes the wallet. */
    async unlock() {
      await call("pamOpen", "sayi", WALLET, passwordHash, 0);
      await until(keyring.isOpen);
    },

    async start() {
      if (!isRunning(daemon)) {
        // The signal would end it at a full disk, where a write should only fail.
        daemon = spawn("/bin/sh", ["-c", "trap '' XFSZ; exec kwalletd5"], { env: childEnv, stdio: "ignore" });
        await until(async () => (await bus.hasOwner(SERVICE)) && (await call("isEnabled", "")));
      }
      await keyring.unlock();
    },

    /** As a logout does it. KWallet does not save first. */
    stop: () => desktop.stopService(daemon, "SIGTERM"),

    /** From now on the daemon can write no file. */
    fillDisk: () => promisify(execFile)("prlimit", [`--pid=${daemon.pid}`, "--fsize=0"]),

    /** Every entry of the wallet as `folder/name`, whether the Secret Service knows it or not. */
    async entries() {
      const handle = await call("open", "sxs", WALLET, 0, "tests");
      const names = [];
      for (const name of await call("folderList", "is", handle, "tests")) {
        const entries = await call("entryList", "iss", handle, name, "tests");
        names.push(...entries.map((entry) => `${name}/${entry}`));
      }
      return names;
    },

    /** The id of the dialog on the screen, if there is one. */
    dialog: () =>
      xdotool("search", "--onlyvisible", "--name", "KDE Wallet Service").then(
        ({ stdout }) => stdout.split("\n")[0],
        (error) => (error.code === 1 && !error.stderr ? undefined : Promise.reject(error)),
      ),

    /** Waits for a dialog, types `text`, and presses `key`. */
    async answer({ text, key }) {
      await xdotool("windowfocus", "--sync", await until(keyring.dialog));
      if (text) await xdotool("type", text);
      await xdotool("key", key);
    },

    async close() {
      await end(daemon, "SIGKILL");
      await end(screen, "SIGTERM");
      await desktop.close();
    },
  };
  try {
    // The Secret Service learns of a wallet that was made at login only when it starts again.
    for (const step of [keyring.start, keyring.lock, keyring.stop, keyring.start]) await step();
  } catch (error) {
    await keyring.close();
    throw error;
  }
  return keyring;
}
