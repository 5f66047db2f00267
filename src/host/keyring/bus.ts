import { EventEmitter } from "node:events";
import { join } from "node:path";
import { unescape } from "node:querystring";
import type { Duplex } from "node:stream";
import { DBusError, Message, MessageType, sessionBus, type MessageBus } from "@jellybrick/dbus-next";
import { keyringError, type LoginsError } from "../../logins/errors.js";

export const DBUS = "org.freedesktop.DBus";

/** The time that D-Bus libraries commonly allow a call. */
const CALL_TIMEOUT = 25_000;

/** The D-Bus name of an error that a peer sent. */
export function errorName(error: unknown): string | undefined {
  return error instanceof DBusError ? error.type : undefined;
}

function noBus(): LoginsError {
  return keyringError(
    "noKeyring",
    "There is no D-Bus session bus to reach a keyring on. Run the browser in a desktop session, or set DBUS_SESSION_BUS_ADDRESS.",
  );
}

/** Undefined leaves the search to the library. */
function findAddress(): string | undefined {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: runtimeFolder } = process.env;
  if (!address) return undefined;
  // Chromium sets `disabled:` if it was started with no address. The library cannot launch a bus either.
  const isPlaceholder = /^(disabled|autolaunch):/.test(address);
  if (isPlaceholder && runtimeFolder) return `unix:path=${join(runtimeFolder, "bus")}`;
  // The library does not undo an address's percent escapes.
  return unescape(address);
}

/** A connection to the session bus. Unlike the library's, its calls fail when it is lost or gets no answer. */
export class Bus {
  isClosed = false;
  readonly #client: MessageBus;
  readonly #connection: EventEmitter & { stream?: Duplex };
  readonly #events = new EventEmitter().setMaxListeners(0);

  constructor() {
    this.#client = sessionBus({ busAddress: findAddress() });
    // Only the inner connection tells of a hang-up.
    this.#connection = (this.#client as unknown as { _connection: EventEmitter })._connection;
    this.#connection.on("end", () => this.close());
    (this.#client as EventEmitter).on("error", () => this.close());
    this.#client.on("message", (message) => {
      if (message.type === MessageType.SIGNAL) this.#events.emit("signal", message);
    });
  }

  /** `method` is the interface and the member, joined by a dot. */
  call<Reply extends unknown[]>(
    destination: string,
    path: string,
    method: string,
    signature = "",
    ...body: unknown[]
  ): Promise<Reply> {
    if (this.isClosed) return Promise.reject(noBus());
    const dot = method.lastIndexOf(".");
    const names = { interface: method.slice(0, dot), member: method.slice(dot + 1) };
    let timer: NodeJS.Timeout;
    let stopListening: () => void;
    return new Promise<Reply>((resolve, reject) => {
      stopListening = this.onClose(() => reject(noBus()));
      timer = setTimeout(() => {
        reject(keyringError("noKeyring", "The keyring does not answer. Restart it, or log in again."));
        this.close();
      }, CALL_TIMEOUT);
      const message = new Message({ destination, path, ...names, signature, body });
      this.#client.call(message).then((reply) => resolve(reply!.body as Reply), reject);
    }).finally(() => {
      clearTimeout(timer);
      stopListening();
    });
  }

  /** Calls the bus itself with one string. */
  ask<Reply extends unknown[]>(member: string, argument: string): Promise<Reply> {
    return this.call(DBUS, "/org/freedesktop/DBus", `${DBUS}.${member}`, "s", argument);
  }

  /** Hears the signals asked for with `AddMatch`, until the returned function is called. */
  onSignal(listener: (signal: Message) => void): () => void {
    this.#events.on("signal", listener);
    return () => this.#events.off("signal", listener);
  }

  onClose(listener: () => void): () => void {
    this.#events.on("close", listener);
    return () => this.#events.off("close", listener);
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#connection.stream?.destroy();
    this.#events.emit("close");
  }
}
