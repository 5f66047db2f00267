import { EVENTS, METHODS, type EventName, type Logins, type MethodName, type Notice } from "./api.js";
import { attempt } from "./attempt.js";

type Listener = (...args: unknown[]) => unknown;

export interface Facade {
  api: Logins;
  /** Calls the event's listeners. */
  dispatch(notice: Notice): void;
  /** The events that have a listener. */
  wanted(): EventName[];
}

/** As in the browser's own APIs, a failed call's callback gets no result, and finds the error in `runtime.lastError`. */
function callWithLastError(callback: Listener, error: unknown): void {
  const runtime = globalThis.chrome?.runtime ?? {};
  const original = Object.getOwnPropertyDescriptor(runtime, "lastError");
  console.error(error);
  Reflect.defineProperty(runtime, "lastError", { value: error, configurable: true });
  try {
    callback();
  } finally {
    if (original) Reflect.defineProperty(runtime, "lastError", original);
    else Reflect.deleteProperty(runtime, "lastError");
  }
}

/** Builds the API object over one function that carries out calls. */
export function createFacade(
  call: (method: MethodName, args: unknown[]) => Promise<unknown>,
  onListenersChanged?: () => void,
): Facade {
  const api: Record<string, unknown> = {};
  const listeners = {} as Record<EventName, Set<Listener>>;
  for (const method of METHODS) {
    api[method] = (...args: unknown[]) => {
      const callback = typeof args.at(-1) === "function" ? (args.pop() as Listener) : undefined;
      const work = attempt(() => call(method, args));
      if (callback) work.then(callback, (error) => callWithLastError(callback, error));
      return work;
    };
  }
  for (const event of EVENTS) {
    const set = new Set<Listener>();
    listeners[event] = set;
    api[event] = {
      addListener(listener: Listener): void {
        set.add(listener);
        onListenersChanged?.();
      },
      removeListener(listener: Listener): void {
        set.delete(listener);
        onListenersChanged?.();
      },
      hasListener: (listener: Listener) => set.has(listener),
    };
  }
  return {
    api: api as unknown as Logins,
    wanted: () => EVENTS.filter((event) => listeners[event].size),
    dispatch([event, ...args]) {
      // Each listener gets its own copies, and its failure, thrown or rejected, is only logged.
      for (const listener of [...listeners[event]]) {
        const copies = args.map((arg) => ({ ...arg }));
        attempt(() => listener(...copies)).catch(console.error);
      }
    },
  };
}
