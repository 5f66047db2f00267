import type { EventName, Notice } from "../logins/api.js";
import { fromErrorData, LoginsError } from "../logins/errors.js";
import { plainCopy, UNDEFINED } from "../logins/plain.js";
import { CUT_OFF, PORT_NAME, RETRY_WINDOW, WAKE_KEY } from "../protocol/page.js";
import type { BackgroundMessage, CallRequest, ListenRequest } from "../protocol/page.js";
import { partJoiner, toParts } from "../protocol/parts.js";

interface Call {
  method: CallRequest["method"];
  args: unknown;
  madeAt: number;
  sends: number;
  resolve(result: unknown): void;
  reject(error: LoginsError): void;
}

export interface Channel {
  call(method: CallRequest["method"], args: unknown[]): Promise<unknown>;
  listen(events: EventName[]): void;
}

const MAX_SENDS = 8;
const PROBE_INTERVAL = 1000;
const MAX_SILENT_PROBES = 60;

/** A line to the background that outlives its restarts, and lets it sleep: it reconnects only when it has cause to. */
export function openChannel({ runtime, storage }: typeof chrome, dispatch: (notice: Notice) => void): Channel {
  const client = crypto.getRandomValues(new Uint32Array(3)).join();
  const calls = new Map<number, Call>();
  let port: chrome.runtime.Port | undefined;
  /** The run of the background that greeted `port`. */
  let run: string | undefined;
  let lastId = 0;
  let events: EventName[] = [];
  let since = 0;
  let silentProbes = 0;
  let probeTimer: ReturnType<typeof setTimeout> | undefined;

  function connect(onMessage: (message: BackgroundMessage) => void, onClose?: () => void): chrome.runtime.Port {
    const opened = runtime.connect({ name: PORT_NAME });
    const join = partJoiner();
    opened.onMessage.addListener((part) => {
      // The extension's own onConnect listeners get this port too, and may post anything to it.
      const message = typeof part?.part === "string" && join(part);
      if (message) onMessage(message);
    });
    opened.onDisconnect.addListener(() => {
      void runtime.lastError;
      onClose?.();
    });
    return opened;
  }

  function receive({ run: greeting, id, result, error, notices, at }: BackgroundMessage): void {
    run ??= greeting;
    silentProbes = 0;
    if (notices) {
      since = at!;
      for (const notice of notices) dispatch(notice);
    }
    const call = calls.get(id!);
    calls.delete(id!);
    if (error) call?.reject(fromErrorData(error));
    else call?.resolve(result);
  }

  function post(message: CallRequest | ListenRequest): void {
    try {
      // With the id on each part, the background can refuse a call that is too long to read.
      for (const part of toParts(message)) port?.postMessage({ ...part, id: (message as CallRequest).id });
    } catch {
      // The port has closed. Its listener, or the next probe, sends the calls again.
    }
  }

  function send(id: number, call: Call): void {
    const [oldest = id] = calls.keys();
    post({ client, id, oldest, again: call.sends++ > 0, method: call.method, args: call.args });
  }

  function giveUp(shouldFail: (call: Call) => unknown): void {
    for (const [id, call] of calls) {
      if (!shouldFail(call)) continue;
      calls.delete(id);
      call.reject(
        run
          ? new LoginsError("storage", CUT_OFF)
          : new LoginsError(
              "unsupported",
              "The background does not answer. Call installLogins() at its top level, or reload this page if the extension was updated.",
            ),
      );
    }
  }

  function reconnect(): void {
    giveUp(({ sends, madeAt }) => sends >= MAX_SENDS || Date.now() - madeAt > RETRY_WINDOW);
    run = undefined;
    try {
      port?.disconnect();
      const opened = (port = connect(receive, () => {
        if (port !== opened) return;
        port = undefined;
        const [first] = calls.values();
        if (first) setTimeout(() => port ?? reconnect(), 10 << first.sends);
      }));
    } catch {
      port = undefined;
      return giveUp(() => true);
    }
    if (events.length) post({ listen: events, since });
    calls.forEach((call, id) => send(id, call));
  }

  /** A port stays open without the background while any other page has an onConnect listener, so slow calls ask. */
  function probe(): void {
    probeTimer = undefined;
    if (!calls.size) return;
    if (++silentProbes > MAX_SILENT_PROBES) return giveUp(() => true);
    try {
      const asking = connect((greeting) => {
        silentProbes = 0;
        asking.disconnect();
        if (calls.size && greeting.run !== run) reconnect();
      });
      probeTimer = setTimeout(probe, PROBE_INTERVAL);
    } catch {
      reconnect();
    }
  }

  function onStorageChanged({ [WAKE_KEY]: wake }: Record<string, chrome.storage.StorageChange>): void {
    if (wake?.newValue && !(port && wake.newValue === run)) reconnect();
  }

  return {
    call: (method, args) =>
      new Promise((resolve, reject) => {
        const call = { method, args: plainCopy(args, UNDEFINED), madeAt: Date.now(), sends: 0, resolve, reject };
        calls.set(++lastId, call);
        if (port) send(lastId, call);
        else reconnect();
        probeTimer ??= setTimeout(probe, PROBE_INTERVAL);
      }),
    listen(wanted) {
      // Events of this very millisecond came before the listener.
      if (!events.length) since = Date.now() + 0.999;
      events = wanted;
      storage?.onChanged[events.length ? "addListener" : "removeListener"](onStorageChanged);
      if (port) post({ listen: events, since });
      else if (events.length) reconnect();
    },
  };
}
