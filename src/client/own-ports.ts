import { PORT_NAME } from "../protocol/page.js";
import { namespaces, OURS } from "./globals.js";

type PortListener = ((port: chrome.runtime.Port) => void) & { [OURS]?: true };

/**
 * Every `onConnect` listener gets every port, and with it the passwords that pages send. So the listeners that this
 * context adds from now on are not called for our port. Those that it has added already cannot be reached.
 */
export function hidePortFromListeners(): void {
  for (const { runtime } of namespaces()) {
    const event = runtime?.onConnect;
    if (!event || OURS in event) continue;
    const filters = new WeakMap<PortListener, PortListener>();
    const filterFor = (listener: PortListener): PortListener => {
      if (listener[OURS]) return listener;
      if (!filters.has(listener)) {
        filters.set(listener, (port) => {
          if (port.name !== PORT_NAME) listener(port);
        });
      }
      return filters.get(listener)!;
    };
    for (const name of ["addListener", "removeListener", "hasListener"] as const) {
      const original = event[name].bind(event);
      Reflect.set(event, name, (listener: PortListener) => {
        // One that was added before now is known to the browser as itself.
        const isFiltered = name === "addListener" || filters.has(listener);
        return original(isFiltered ? filterFor(listener) : listener);
      });
    }
    Reflect.set(event, OURS, true);
  }
}
