import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { encodeMessage, readMessages } from "../../src/host/frames.js";
import { startKeyring } from "../../src/testing/keyring.js";

export const CLI = resolve("dist/node/cli.js");
export const CHROMIUM_ID = "a".repeat(32);
export const OTHER_CHROMIUM_ID = "b".repeat(32);
export const FIREFOX_ID = "notes@example.org";
export const MANIFEST = "org.webextlogins.host.json";

export const LOGIN = {
  id: "{0f8fad5b-d9cb-469f-a165-70867728950e}",
  origin: "https://example.com",
  formActionOrigin: null,
  httpRealm: "Realm",
  username: "ada",
  password: "correct-horse",
  usernameField: "",
  passwordField: "",
  timeCreated: 1,
  timeLastUsed: 1,
  timePasswordChanged: 1,
  timesUsed: 1,
  history: [],
};

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "commands-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function run(program, args, options) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

export const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Every file under a folder, by relative path, with its content. */
export function filesUnder(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.sort().map((path) => [relative(folder, path), readFileSync(path, "base64")]));
}

/** Someone with a home folder of their own, which lasts for one test, and a keyring if they ask for one. */
export async function newUser({ withKeyring = false, name = "home" } = {}) {
  const home = join(temporaryFolder(), name);
  mkdirSync(home);
  const keyring = withKeyring ? await startKeyring({ home }) : undefined;
  if (keyring) onTestFinished(() => keyring.close());
  const session = keyring?.env ?? { HOME: home, DBUS_SESSION_BUS_ADDRESS: "unix:path=/nonexistent/bus" };
  const data = join(home, ".local/share/webext-logins");

  const user = {
    home,
    data,
    keyring,
    env: { PATH: process.env.PATH, ...session },
    launcher: join(data, "host/launch"),
    chromiumManifest: join(home, ".config/chromium/NativeMessagingHosts", MANIFEST),
    firefoxManifest: join(home, ".mozilla/native-messaging-hosts", MANIFEST),
    cli: (...args) => run(process.execPath, [CLI, ...args], { env: user.env, cwd: home }),

    /** Runs a command that must succeed, and gives its output. */
    async must(...args) {
      const { status, stdout, stderr } = await user.cli(...args);
      if (status !== 0) throw new Error(`${args.join(" ")} ended with ${status}: ${stdout}${stderr}`);
      return stdout;
    },
    install: (...args) => user.must("install", "--vault", "notes", "--chromium", CHROMIUM_ID, ...args),

    async doctor(...args) {
      const { status, stdout } = await user.cli("doctor", "--json", ...args);
      const { ok, checks } = JSON.parse(stdout);
      const having = (wanted) => checks.filter((check) => check.status === wanted);
      return { status, ok, checks, faults: having("fault"), warnings: having("warning") };
    },

    /** Sends one request through the launcher, as a browser with no PATH would. */
    async ask(request, { id = CHROMIUM_ID, env = {} } = {}) {
      const options = { env: { PATH: "/nonexistent", ...session, ...env }, stdio: ["pipe", "pipe", "inherit"] };
      const host = spawn(user.launcher, [`chrome-extension://${id}/`], options);
      const closed = once(host, "close");
      for (const frame of encodeMessage({ v: 1, id: 1, vault: "notes", prompt: false, ...request }))
        host.stdin.write(frame);
      try {
        for await (const message of readMessages(host.stdout)) return message;
      } finally {
        host.stdin.end();
        await closed;
      }
    },
    push: () => user.ask({ op: "push", after: null, commit: randomUUID(), logins: [LOGIN], removed: [] }),
    pull: () => user.ask({ op: "pull", cursors: [] }),
  };
  return user;
}
