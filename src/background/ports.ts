import { METHODS, type MethodName } from "../logins/api.js";
import { invalid, toErrorData } from "../logins/errors.js";
import { PORT_NAME, type BackgroundMessage, type CallRequest, type ListenRequest } from "../protocol/page.js";
import { partJoiner, toParts } from "../protocol/parts.js";
import type { Scope } from "./access.js";
import type { Broadcast, Subscriber } from "./broadcast.js";
import type { Service } from "./service.js";

/** A content script has no call that takes much, and runs in a process that a web page may have taken over. */
const MAX_SCOPED_MESSAGE = 8_000_000;
const MAX_CLIENT_LENGTH = 64;

export interface PortOptions {
  call: Service["call"];
  broadcast: Broadcast;
  addonId: string;
  /** Throws if the sender may do nothing. */
  scopeOf(sender?: chrome.runtime.MessageSender): Scope;
}

function idOf(message?: { id?: unknown }): number | undefined {
  return typeof message?.id === "number" ? message.id : undefined;
}

function isCall(message: Partial<CallRequest>): message is CallRequest & { method: MethodName; args: unknown[] } {
  const { client, id, oldest, method, args } = message;
  return (
    typeof client === "string" &&
    client.length <= MAX_CLIENT_LENGTH &&
    Number.isSafeInteger(id) &&
    Number.isSafeInteger(oldest) &&
    METHODS.includes(method as MethodName) &&
    Array.isArray(args)
  );
}

/** Serves one page or content script. Ports of other names are the extension's own, and are left alone. */
export function servePort(port: chrome.runtime.Port, { call, broadcast, addonId, scopeOf }: PortOptions): void {
  if (port.name !== PORT_NAME) return;
  let scope: Scope;
  let refusal: unknown;
  try {
    scope = scopeOf(port.sender);
  } catch (error) {
    refusal = error;
  }
  const join = partJoiner(scope || refusal ? MAX_SCOPED_MESSAGE : Infinity);
  const malformed = (): Error => invalid("message", "This message is too long, or is not from connectLogins().");
  const subscriber: Subscriber = { scope, events: [], isWaiting: false, send };

  function send(message: BackgroundMessage): void {
    try {
      for (const part of toParts(message)) port.postMessage(part);
    } catch {
      // The page has gone.
    }
  }

  async function handle(message: Partial<CallRequest & ListenRequest>): Promise<unknown> {
    if (refusal) throw refusal;
    if (Array.isArray(message.listen)) {
      subscriber.events = message.listen;
      return broadcast.subscribe(subscriber, message);
    }
    if (message.method === "addonId") return addonId;
    if (!isCall(message)) throw malformed();
    return call(message.method, message.args, scope, message);
  }

  port.onMessage.addListener((part) => {
    let message: Partial<CallRequest> | undefined;
    try {
      message = join(part) as typeof message;
    } catch {
      return send({ id: idOf(part), error: toErrorData(malformed()) });
    }
    if (message === undefined) return;
    const id = idOf(message);
    handle(message ?? {}).then(
      (result) => {
        if (id !== undefined) send({ id, result });
      },
      (error) => send({ id, error: toErrorData(error) }),
    );
  });
  port.onDisconnect.addListener(() => {
    // Read, or Chromium logs it when a page moves to the back/forward cache.
    void chrome.runtime.lastError;
    broadcast.unsubscribe(subscriber);
  });
  send({ run: broadcast.run });
}
