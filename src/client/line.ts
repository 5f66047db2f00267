import { fromErrorData, LoginsError } from "../logins/errors.js";
import { CUT_OFF, PORT_NAME, RETRY_WINDOW, type BackgroundMessage } from "../protocol/page.js";
import { toParts } from "../protocol/parts.js";
import { openPort } from "./port.js";

/** A request that has no answer yet. */
export interface Pending {
  /** What to send, made afresh for each attempt. */
  describe(): object;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  madeAt: number;
  sends: number;
  /** The runs of the background that greeted a port on which it was sent. */
  runs: Set<string>;
}

export interface Line {
  request(describe: Pending["describe"]): Promise<unknown>;
  /** Asks which run of the background is there now, and moves the pending requests to it. */
  probe(): void;
  /** Closes the port, and gives the requests that had no answer. */
  close(): Pending[];
}

export interface LineListeners {
  onMessage(message: BackgroundMessage): void;
  /** A new port has been opened, of which the background knows nothing yet. */
  onOpen(): void;
}

const MAX_SENDS = 8;
const FIRST_RETRY_DELAY = 10;
const PROBE_INTERVAL = 1000;
/** A background that has answered before may only be busy. One that never has may have no `installLogins()`. */
const MAX_SILENT_PROBES = { known: 60, unknown: 10 };

const NO_ANSWER =
  "The background does not answer. Call installLogins() at its top level, or reload this page if the extension was updated.";
const DROPPED = `An onConnect listener closes the port "${PORT_NAME}". Call installLogins() before adding it. The call may have taken effect.`;

/** A line to the background that outlives its restarts, and lets it sleep: it reconnects only while a request waits. */
export function openLine(runtime: typeof chrome.runtime, { onMessage, onOpen }: LineListeners): Line {
  const client = crypto.getRandomValues(new Uint32Array(3)).join();
  const pending = new Map<number, Pending>();
  let lastId = 0;
  let port: chrome.runtime.Port | undefined;
  /** The run of the background that greeted `port`. */
  let run: string | undefined;
  /** Whether the last port was closed by something that had received it. */
  let wasDropped = false;
  let maxSilentProbes = MAX_SILENT_PROBES.unknown;
  let silentProbes = 0;
  let probeTimer: ReturnType<typeof setTimeout> | undefined;

  function receive(message: BackgroundMessage): void {
    silentProbes = 0;
    maxSilentProbes = MAX_SILENT_PROBES.known;
    if (message.run) {
      run = message.run;
      for (const request of pending.values()) request.runs.add(run);
    }
    onMessage(message);
    const request = pending.get(message.id!);
    pending.delete(message.id!);
    if (message.error) request?.reject(fromErrorData(message.error));
    else request?.resolve(message.result);
  }

  function send(id: number, request: Pending): void {
    const [oldest] = pending.keys();
    const message = { ...request.describe(), client, id, oldest, again: request.sends > 0 };
    request.sends++;
    if (run) request.runs.add(run);
    try {
      // With the id on each part, the background can refuse a call that is too long to read.
      for (const part of toParts(message)) port?.postMessage({ ...part, id });
    } catch {
      // The port has closed. Its listener, or the next probe, sends the request again.
    }
  }

  function giveUp(id: number, { runs, sends, reject }: Pending): void {
    pending.delete(id);
    const hasRestarted = runs.size > 1;
    if (wasDropped && sends >= MAX_SENDS && !hasRestarted) reject(new LoginsError("unsupported", DROPPED));
    else if (runs.size) reject(new LoginsError("storage", CUT_OFF));
    else reject(new LoginsError("unsupported", NO_ANSWER));
  }

  function disconnect(): void {
    port?.disconnect();
    port = undefined;
    run = undefined;
  }

  function giveUpAll(): void {
    for (const [id, request] of pending) giveUp(id, request);
    silentProbes = 0;
  }

  function retryLater(): void {
    const [first] = pending.values();
    if (!first) return;
    const delay = FIRST_RETRY_DELAY * 2 ** first.sends;
    setTimeout(() => {
      if (!port) reconnect();
    }, delay);
  }

  function reconnect(): void {
    for (const [id, request] of pending) {
      if (request.sends >= MAX_SENDS || Date.now() - request.madeAt > RETRY_WINDOW) giveUp(id, request);
    }
    if (!pending.size) return;
    try {
      disconnect();
      const opened = openPort(runtime, receive, (error) => {
        if (port !== opened) return;
        port = undefined;
        run = undefined;
        wasDropped = !error;
        retryLater();
      });
      port = opened;
    } catch {
      // The extension was reloaded or removed, and this context is left over.
      port = undefined;
      return giveUpAll();
    }
    for (const [id, request] of pending) send(id, request);
    onOpen();
  }

  /** A port stays open without the background while any other page has an onConnect listener, so slow requests ask. */
  function probe(): void {
    try {
      const asking = openPort(runtime, (greeting) => {
        silentProbes = 0;
        asking.disconnect();
        if (greeting.run !== run) reconnect();
      });
    } catch {
      reconnect();
    }
  }

  function probeWhilePending(): void {
    probeTimer ??= setTimeout(() => {
      probeTimer = undefined;
      if (!pending.size) return;
      silentProbes++;
      if (silentProbes >= maxSilentProbes) return giveUpAll();
      probe();
      probeWhilePending();
    }, PROBE_INTERVAL);
  }

  return {
    request: (describe) =>
      new Promise((resolve, reject) => {
        const request = { describe, resolve, reject, madeAt: Date.now(), sends: 0, runs: new Set<string>() };
        lastId++;
        pending.set(lastId, request);
        if (port) send(lastId, request);
        else reconnect();
        probeWhilePending();
      }),
    probe,
    close() {
      const unanswered = [...pending.values()];
      pending.clear();
      disconnect();
      return unanswered;
    },
  };
}
