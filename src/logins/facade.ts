import { EVENTS, METHODS, type EventName, type Logins, type MethodName, type Notice } from "./api.js";

type Listener = (...args: unknown[]) => unknown;

export interface Facade {
  api: Logins;
  /** Calls the event's listeners. */
  dispatch(notice: Notice): void;
  /** The events that have a listener. */
  wanted(): EventName[];
}

/** Builds the API object over one function that carries out calls. */
export function createFacade(
  call: (method: MethodName, args: unknown[]) => Promise<unknown>,
  onListenersChanged?: () => void,
): Facade {
  const api: Record<string, unknown> = {};
  const listeners = {} as Record<EventName, Set<Listener>>;
  for (const method of METHODS) api[method] = async (...args: unknown[]) => call(method, args);
  for (const event of EVENTS) {
    const set = (listeners[event] = new Set());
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
        (async () => listener(...args.map((arg) => ({ ...arg }))))().catch(console.error);
      }
    },
  };
}
