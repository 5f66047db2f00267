import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, vi } from "vitest";
import { emptyRegistration, writeRegistration } from "../../../src/host/config.js";
import { encodeMessage, readMessages } from "../../../src/host/frames.js";
import { vaultFolder } from "../../../src/host/paths.js";
import { VaultStore } from "../../../src/host/vault-store.js";
import { startKeyring } from "../../../src/testing/keyring.js";
import { waitFor } from "../../support/wait.js";

export const HOST = fileURLToPath(new URL("../../../dist/node/host.js", import.meta.url));
export const CHROMIUM_ID = "a".repeat(32);
export const FIREFOX_ID = "tests@example.org";

export const failure = (reason, message) => ({ reason, message: expect.stringMatching(message) });

export const until = (condition) => waitFor(String(condition), condition);

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "host-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** One keyring for a file's tests, running and unlocked at the start of each. */
export function sharedKeyring(options) {
  const keyring = {};
  beforeAll(async () => {
    Object.assign(keyring, await startKeyring(options));
    keyring.file = join(keyring.env.XDG_DATA_HOME, "keyrings", "login.keyring");
  });
  beforeEach(() => keyring.start().then(keyring.unlock));
  afterAll(() => keyring.close());
  return keyring;
}

export async function ownKeyring(options) {
  const keyring = await startKeyring(options);
  onTestFinished(keyring.close);
  return keyring;
}

/** Calls the Secret Service with `dbus-send`, for what `secret-tool` cannot do. */
export function callKeyring({ env }, path, method, ...args) {
  const target = ["--dest=org.freedesktop.secrets", `/org/freedesktop/secrets${path}`];
  const command = ["--session", "--print-reply", ...target, `org.freedesktop.Secret.${method}`, ...args];
  return promisify(execFile)("dbus-send", command, { env: { PATH: process.env.PATH, ...env } });
}

export function login(name, fields) {
  return {
    id: `id-${name}`,
    origin: `https://site-${name}.example`,
    formActionOrigin: null,
    httpRealm: "realm",
    username: `user-${name}`,
    password: `password-${name}`,
    usernameField: "",
    passwordField: "",
    timeCreated: 1000,
    timeLastUsed: 2000,
    timePasswordChanged: 3000,
    timesUsed: 1,
    history: [],
    ...fields,
  };
}

/** A frame around any bytes. */
export function frame(body) {
  const bytes = Buffer.from(body);
  return Buffer.concat([Buffer.from(Uint32Array.of(bytes.length).buffer), bytes]);
}

export const logins = (count, fields) => Array.from({ length: count }, (_, index) => login(index, fields));

/** The built host as a process, spoken to as a browser does. */
export class Host {
  /** Messages without an id. */
  notices = [];
  stderr = "";
  #waiters = new Map();
  #lastId = 0;

  /** `start(args, env)` stands in for `spawn`, and gives something like a child process. */
  constructor(vault, env, { args = [`chrome-extension://${CHROMIUM_ID}/`], node = [], start } = {}) {
    if (!existsSync(HOST)) throw new Error("Build first: npm run build");
    this.vault = vault;
    this.child = start ? start(args, env) : spawn(process.execPath, [...node, HOST, ...args], { env });
    this.child.stdin.on("error", () => {});
    this.child.stderr.on("data", (chunk) => (this.stderr += chunk));
    this.exited = Promise.all([once(this.child, "exit"), this.#listen()]).then(([[code, signal]]) => {
      for (const { reject } of this.#waiters.values()) reject(new Error(`The host exited. ${this.stderr}`));
      return code ?? signal;
    });
    onTestFinished(() => this.close());
  }

  async #listen() {
    for await (const message of readMessages(this.child.stdout)) {
      const waiter = this.#waiters.get(message.id);
      this.#waiters.delete(message.id);
      if (!waiter) this.notices.push(message);
      else if (message.error) waiter.reject(Object.assign(new Error(), message.error));
      else waiter.resolve(message.result);
    }
  }

  request(op, fields) {
    const id = ++this.#lastId;
    for (const frame of encodeMessage({ v: 1, id, op, vault: this.vault, prompt: false, ...fields })) {
      this.child.stdin.write(frame);
    }
    return new Promise((resolve, reject) => this.#waiters.set(id, { resolve, reject }));
  }

  pull(...cursors) {
    return this.request("pull", { cursors });
  }

  /** The new head, or null if the push was not stored. */
  async push(after, logins, removed = [], fields = {}) {
    const commit = fields.commit ?? randomUUID();
    const { stored } = await this.request("push", { after, commit, logins, removed, ...fields });
    return stored ? commit : null;
  }

  async secret(fields) {
    return (await this.request("secret", { salt: "salt", create: true, ...fields })).secret;
  }

  close() {
    this.child.stdin.end();
    return this.exited;
  }
}

/** A newly registered vault, with its own name and data folder. */
export function newVault(keyring, { env: extra, ...registration } = {}) {
  const data = temporaryFolder();
  const name = registration.vault ?? `v-${randomUUID().slice(0, 8)}`;
  const env = { ...keyring.env, WEBEXT_LOGINS_DATA: data, ...extra };
  const folder = vaultFolder(name, data);
  const allowed = { chromium: [CHROMIUM_ID], firefox: [FIREFOX_ID] };
  writeRegistration({ ...emptyRegistration(name), ...allowed, ...registration }, data);
  const useEnv = () => {
    for (const [key, value] of Object.entries(env)) vi.stubEnv(key, value);
    onTestFinished(() => vi.unstubAllEnvs());
  };

  return {
    name,
    data,
    folder,
    env,
    useEnv,
    file: join(folder, "logins.sealed"),
    host: (options) => new Host(name, { ...env, ...options?.env }, options),
    /** The store in this process, as the commands use it. */
    store(options) {
      useEnv();
      const store = new VaultStore(name, options);
      onTestFinished(() => store.close());
      return store;
    },
    /** Differs after any write in the vault's folder, a passing lock too. */
    footprint: () => footprint(folder),
  };
}

export function footprint(folder) {
  return ["", ...readdirSync(folder)].map((name) => {
    const { ino, size, mtimeNs } = statSync(join(folder, name), { bigint: true });
    return `${name} ${ino} ${size} ${mtimeNs}`;
  });
}

/** Commits on top of whatever the store has, and gives the new head. */
export async function save(store, logins, removed = []) {
  const id = randomUUID();
  const { head } = await store.readAll();
  if (!(await store.commit({ after: head, id, logins, removed }))) throw new Error("The head moved.");
  return id;
}

/** Leaves the registration as release 0.1.0 wrote it, with no note of the vault's keys. */
export function asFirstRelease({ folder }, changes) {
  const file = join(folder, "vault.json");
  const { version, vault, chromium, firefox, store, collection } = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ version, vault, chromium, firefox, store, collection, ...changes }));
}
