import type { EventName, Notice } from "../logins/api.js";
import type { LoginsError } from "../logins/errors.js";
import { plainCopy, UNDEFINED } from "../logins/plain.js";
import type { BackgroundMessage, CallRequest, Position } from "../protocol/page.js";
import { openLine, type Pending } from "./line.js";
import { watchForWakes } from "./wake.js";

export interface Channel {
  call(method: CallRequest["method"], args: unknown[]): Promise<unknown>;
  /** Sets the events that are to be dispatched. */
  listen(events: EventName[]): void;
  /** Gives the requests that had no answer. */
  close(): Pending[];
}

/** How long a change may be under way before the listener asks whether the background is still there. */
const BUSY_PATIENCE = 1000;

/**
 * Calls and events over a line to the background. The background warns before each change. If the run that warned is
 * gone before it has told how the change ended, the listeners get `onMissed`.
 */
export function openChannel(api: typeof chrome, dispatch: (notice: Notice) => void): Channel {
  const line = openLine(api.runtime, { onMessage: hear, onOpen });
  let events: EventName[] = [];
  let since = 0;
  let position: Position | undefined;
  /** The run that has warned of a change, and not yet said that it is over. */
  let busyRun: string | undefined;
  let busyTimer: ReturnType<typeof setTimeout> | undefined;
  let isAsking = false;
  let stopWatching: (() => void) | undefined;

  /** Call it on hearing from a run. If another run was busy, that one has stopped, and an event may be lost. */
  function checkBusyRun(run: string): void {
    const hasMissed = busyRun && busyRun !== run;
    busyRun = undefined;
    if (hasMissed) dispatch(["onMissed"]);
  }

  function hear(message: BackgroundMessage): void {
    if (!message.position || !events.length) return;
    position = message.position;
    clearTimeout(busyTimer);
    if (message.isBusy) busyTimer = setTimeout(askForEvents, BUSY_PATIENCE);
    checkBusyRun(position.run);
    if (message.isBusy) busyRun = position.run;
    for (const notice of message.notices!) dispatch(notice);
  }

  function sendListen(): void {
    isAsking = true;
    line
      .request(() => ({ listen: events, position, since }))
      .catch((error: LoginsError) => {
        // A content script that may hear of nothing has missed nothing.
        if (error.code !== "permission") dispatch(["onMissed"]);
        busyRun = undefined;
      })
      .finally(() => {
        isAsking = false;
      });
  }

  function askForEvents(): void {
    if (events.length) sendListen();
  }

  function onOpen(): void {
    if (!isAsking) askForEvents();
  }

  function onWake(run: string): void {
    if (run === position?.run || run === busyRun) return;
    checkBusyRun(run);
    busyRun = run;
    askForEvents();
    line.probe();
  }

  /** A page in the back/forward cache has no port, and is told of no change to storage. */
  function onPageShow({ persisted }: PageTransitionEvent): void {
    if (!persisted || !events.length) return;
    dispatch(["onMissed"]);
    askForEvents();
  }
  globalThis.addEventListener?.("pageshow", onPageShow);

  return {
    call(method, args) {
      const request = { method, args: plainCopy(args, UNDEFINED) };
      return line.request(() => request);
    },
    listen(wanted) {
      const wasListening = events.length > 0;
      events = wanted;
      if (events.length && !wasListening) {
        since = Date.now();
        position = undefined;
        busyRun = undefined;
        stopWatching = watchForWakes(api, onWake);
      }
      if (!events.length) stopWatching?.();
      if (events.length || wasListening) sendListen();
    },
    close() {
      events = [];
      stopWatching?.();
      return line.close();
    },
  };
}
