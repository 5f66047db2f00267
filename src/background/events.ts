import { METHOD_RULES, type Notice } from "../logins/api.js";
import type { Change } from "../vault/login-table.js";
import type { Slot } from "../vault/rows.js";
import { Broadcast } from "./broadcast.js";
import { OwnListeners, type Told } from "./own-listeners.js";
import type { Service } from "./service.js";

export interface Events {
  broadcast: Broadcast;
  /** The service's `call`, with listeners warned before what it may change. */
  call: Service["call"];
  /** Adds listeners of this context. */
  addDispatcher(dispatch: (notice: Notice) => void): void;
  /** Call it when `onMissed` has a listener in this context. */
  watchForMissed(): void;
}

function originsOf(changes: Change[]): Set<string> {
  return new Set(changes.flat().flatMap((login) => login?.origin ?? []));
}

/** Sees to it that a listener in any context gets every event of the service, or else `onMissed`. */
export function deliverEvents(service: Service, slots: { wake: Slot<string>; told: Slot<Told> }): Events {
  const { queue } = service;
  const broadcast = new Broadcast(slots.wake);
  const dispatchers: ((notice: Notice) => void)[] = [];
  const own = new OwnListeners(queue, slots.told, () => dispatchHere(["onMissed"]));

  function dispatchHere(notice: Notice): void {
    for (const dispatch of dispatchers) dispatch(notice);
  }

  /** The queue is in order, so this runs after the current job's events, whether its write lands or fails. */
  function afterEvents(endWarning: () => void): void {
    void queue.runAlone(() => {
      endWarning();
      own.settle();
    });
  }

  service.onNotices = (notices) => {
    broadcast.publish(notices);
    for (const notice of notices) dispatchHere(notice);
  };

  queue.beforeCommit.push(async (tables, changes) => {
    own.mark(tables);
    afterEvents(broadcast.warn(originsOf(changes)));
    await broadcast.wake();
  });

  function call(...[method, args, scope, ticket]: Parameters<Service["call"]>): Promise<unknown> {
    if (scope || METHOD_RULES[method].kind !== "control") return service.call(method, args, scope, ticket);
    const endWarning = broadcast.warn();
    const preparing = queue.runAlone(async (keeper) => {
      // Where no vault may be opened, this throws before anything is written.
      await keeper.refresh();
      await Promise.all([broadcast.wake(), own.beforeControl()]);
    });
    preparing.catch(() => {});
    return service.call(method, args, scope, ticket).finally(() => afterEvents(endWarning));
  }

  return {
    broadcast,
    call,
    addDispatcher: (dispatch) => void dispatchers.push(dispatch),
    watchForMissed: () => own.watch(),
  };
}
