import { LoginsError, type KeyringReason } from "../logins/errors.js";
import type { KeyringOptions } from "../logins/options.js";
import { command, errorForUser, installArguments } from "../protocol/advice.js";
import type { Operation, Params } from "../protocol/host-requests.js";
import { HOST_NAME, PROTOCOL_VERSION, readHostMessage, results, type Results } from "../protocol/host.js";
import { partJoiner, toParts } from "../protocol/parts.js";
import { tryShape } from "../protocol/shape.js";

/** A request's answer, checked. `prompt` lets the keyring ask the user to unlock it. */
export type HostRequest = <Op extends Operation & keyof Results>(
  op: Op,
  params: Params<Op>,
  prompt: boolean,
) => Promise<Results[Op]>;

interface Waiter {
  resolve(result: unknown): void;
  reject(error: LoginsError): void;
}

/** Any other reason, such as one from a later host, counts as `hostFailed`. */
const REASONS: KeyringReason[] = [
  "hostMissing",
  "hostForbidden",
  "noKeyring",
  "keyringLocked",
  "dismissed",
  "keyMissing",
  "full",
];
/** Long enough for a prompt, or a first sync to keyring items. Calls wait on a key, so that has less. */
const PATIENCE = 600_000;
const KEY_PATIENCE = 30_000;

function permissionError(): LoginsError {
  return new LoginsError(
    "permission",
    "The keyring needs the nativeMessaging permission. If it was just granted, the background must restart first.",
  );
}

/** The port to the native host, open while something holds it. */
export class HostClient {
  /** After a `watch`: the store may have changed. */
  onChanged?: () => void;
  /** The host went away while the port was held. */
  onLost?: (error: LoginsError) => void;
  readonly #api: typeof chrome;
  readonly #options: KeyringOptions;
  readonly #waiters = new Map<unknown, Waiter>();
  #port?: chrome.runtime.Port;
  #holders = 0;
  #lastId = 0;

  constructor(api: typeof chrome, options: KeyringOptions) {
    this.#api = api;
    this.#options = options;
  }

  /** Keeps one host process until the returned function is called. */
  hold(): () => void {
    this.#holders++;
    return () => {
      this.#holders--;
      if (this.#holders === 0) this.#close();
    };
  }

  readonly request: HostRequest = async (op, params, prompt) => {
    const id = ++this.#lastId;
    const release = this.hold();
    const patience = op === "secret" && !prompt ? KEY_PATIENCE : PATIENCE;
    const timer = setTimeout(() => this.#fail(this.#hostFailed("did not answer")), patience);
    try {
      const result = await new Promise((resolve, reject) => {
        this.#port ??= this.#connect();
        const port = this.#port;
        this.#waiters.set(id, { resolve, reject });
        try {
          const request = { v: PROTOCOL_VERSION, id, op, vault: this.#options.vault, prompt, ...params };
          for (const part of toParts(request)) port.postMessage(part);
        } catch {
          // The port has closed, and its listener is about to say why.
        }
      });
      const checked = tryShape<unknown>(results[op], result);
      if (!checked) throw this.#hostFailed("gave a malformed answer");
      return checked as never;
    } finally {
      clearTimeout(timer);
      this.#waiters.delete(id);
      release();
    }
  };

  requirePermission(): void {
    if (!this.#api.runtime.connectNative) throw permissionError();
  }

  #connect(): chrome.runtime.Port {
    const { runtime } = this.#api;
    let port: chrome.runtime.Port;
    try {
      port = runtime.connectNative(HOST_NAME);
    } catch {
      throw permissionError();
    }
    const join = partJoiner();
    port.onMessage.addListener((part) => {
      try {
        const message = join(part);
        if (message !== undefined) this.#receive(message);
      } catch {
        this.#fail(this.#hostFailed("sent a malformed message"));
      }
    });
    port.onDisconnect.addListener(() => {
      const cause = (port as { error?: Error }).error?.message ?? runtime.lastError?.message;
      if (this.#port === port) this.#fail(this.#explain(cause ?? "It exited"));
    });
    return port;
  }

  #receive(message: unknown): void {
    const { v, id, result, error, event } = readHostMessage(message);
    const waiter = this.#waiters.get(id);
    if (error) {
      const reason = REASONS.find((known) => known === error.reason) ?? "hostFailed";
      const failure = this.#error(reason, error.message);
      if (waiter) waiter.reject(failure);
      else this.#fail(failure);
    } else if (v !== PROTOCOL_VERSION) {
      const advice = v > PROTOCOL_VERSION ? "Update the extension." : `Update the host: ${command("install")}`;
      this.#fail(this.#error("hostFailed", `The extension and the keyring host are of different releases. ${advice}`));
    } else if (event === "changed") this.onChanged?.();
    else waiter?.resolve(result);
  }

  #explain(cause: string): LoginsError {
    const { id, getURL } = this.#api.runtime;
    const browser = getURL("").startsWith("moz-") ? "firefox" : "chromium";
    const install = `Run: ${command(installArguments(this.#options.vault, { browser, id }))}`;
    // Firefox gives one message for a host that is missing and for one that does not list this extension.
    if (/not found|No such native/.test(cause)) {
      return this.#error("hostMissing", `The keyring host is not installed for this extension. ${install}`);
    }
    if (/forbidden/.test(cause)) {
      return this.#error("hostForbidden", `The keyring host does not allow this extension. ${install}`);
    }
    // The length in an oversize error is stray output read as a number, so it is left out.
    return this.#hostFailed(`stopped (${cause.replace(/\d{8,}/, "too many").replace(/\.$/, "")})`);
  }

  #error(reason: KeyringReason, message: string): LoginsError {
    return errorForUser(reason, message, this.#options.installUrl);
  }

  #hostFailed(cause: string): LoginsError {
    return this.#error("hostFailed", `The keyring host ${cause}. Run: ${command("doctor")}`);
  }

  #fail(error: LoginsError): void {
    this.#close();
    for (const waiter of this.#waiters.values()) waiter.reject(error);
    this.onLost?.(error);
  }

  #close(): void {
    this.#port?.disconnect();
    this.#port = undefined;
  }
}
