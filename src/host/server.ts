import manifest from "../../package.json" with { type: "json" };
import { keyringError } from "../logins/errors.js";
import { command } from "../protocol/advice.js";
import { request as requestSchema, type Params, type Request } from "../protocol/host-requests.js";
import { PROTOCOL_VERSION, type HostMessage, type Results } from "../protocol/host.js";
import { admit, type Caller } from "./caller.js";
import { listVaults } from "./config.js";
import { asHostError, isDamage } from "./errors.js";
import { checkHealth } from "./health.js";
import { KeyringConnection } from "./keyring/connection.js";
import { dataFolder } from "./paths.js";
import { VaultStore } from "./vault-store.js";
import { Watcher } from "./watcher.js";

const UPDATE_HOST = `Update the host from a later release of the package, with: ${command("install")}`;

/** The error names the field at fault, and never its value. */
function readRequest(message: unknown): Request {
  const { v } = (message ?? {}) as { v?: unknown };
  if (typeof v === "number" && v !== PROTOCOL_VERSION) {
    const advice = v > PROTOCOL_VERSION ? UPDATE_HOST : "Update the extension.";
    throw keyringError("hostFailed", `The extension speaks protocol ${v}, and the host ${PROTOCOL_VERSION}. ${advice}`);
  }
  const parsed = requestSchema.safeParse(message);
  if (parsed.success) return parsed.data;
  const field = parsed.error.issues[0]!.path.join(".") || "the message";
  throw keyringError(
    "hostFailed",
    field === "op" ? `The host does not know this operation. ${UPDATE_HOST}` : `Malformed request: check ${field}.`,
  );
}

function mayOpen(caller: Caller | undefined, vault: string): boolean {
  try {
    admit(caller, vault);
    return true;
  } catch {
    return false;
  }
}

/** It checks the whole file unless told not to, since an extension of the first release cannot ask for that. */
async function pull(
  store: VaultStore,
  { cursors, verify, repair, tombstones }: Params<"pull">,
): Promise<Results["pull"]> {
  async function read(): Promise<Results["pull"]> {
    const result = await store.pull(cursors, { verify: verify !== false, tombstones });
    return verify ? { ...result, verified: true } : result;
  }
  try {
    return await read();
  } catch (error) {
    if (!repair || !isDamage(error)) throw error;
  }
  const setAside = await store.repair();
  const result = await read();
  return setAside ? { ...result, setAside } : result;
}

/** Answers one extension's requests. They run side by side, so that one at a prompt holds up no other. */
export class Server {
  readonly #caller?: Caller;
  readonly #send: (message: HostMessage) => void;
  readonly #connection = new KeyringConnection();
  readonly #watchers = new Map<string, Watcher>();
  readonly #running = new Set<Promise<void>>();

  constructor(caller: Caller | undefined, send: (message: HostMessage) => void) {
    this.#caller = caller;
    this.#send = send;
  }

  receive(message: unknown): void {
    const given = (message as { id?: unknown } | null)?.id;
    const id = typeof given === "number" ? given : undefined;
    const answered = this.#run(message)
      .then((result) => this.#send({ v: PROTOCOL_VERSION, id, result }))
      .catch((error) => this.fail(error, id))
      .finally(() => this.#running.delete(answered));
    this.#running.add(answered);
  }

  fail(error: unknown, id?: number): void {
    const { reason = "hostFailed", message } = asHostError(error);
    this.#send({ v: PROTOCOL_VERSION, id, error: { reason, message } });
  }

  /** Waits for the requests that are under way, but not for a user. */
  async finish(): Promise<void> {
    const timer = setInterval(() => this.#connection.abandonPrompts(), 50);
    await Promise.all(this.#running);
    clearInterval(timer);
  }

  async #run(message: unknown): Promise<unknown> {
    const request = readRequest(message);
    if (request.op === "hello") {
      return { protocol: PROTOCOL_VERSION, version: manifest.version, node: process.version, dataFolder: dataFolder() };
    }
    if (request.op === "vaults") return { vaults: listVaults().filter((name) => mayOpen(this.#caller, name)) };
    const { vault, prompt } = request;
    admit(this.#caller, vault);
    const connection = this.#connection;
    const store = new VaultStore(vault, { prompt, connection });
    switch (request.op) {
      case "pull":
        return pull(store, request);
      case "push": {
        const { after, commit: id, logins, removed, passwordTimes } = request;
        return { stored: await store.commit({ after, id, logins, removed, passwordTimes }) };
      }
      case "secret":
        return store.secrets(request.salt, { create: request.create });
      case "watch":
        return this.#watch(vault);
      case "health":
        return checkHealth(vault, { connection });
    }
  }

  async #watch(vault: string): Promise<object> {
    const notify = (): void => this.#send({ v: PROTOCOL_VERSION, event: "changed" });
    if (!this.#watchers.has(vault)) this.#watchers.set(vault, new Watcher(vault, this.#connection, notify));
    await this.#watchers.get(vault)!.listenToItems();
    return {};
  }
}
