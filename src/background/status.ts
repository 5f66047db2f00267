import type { LoginsError } from "../logins/errors.js";
import type { Settings, Status } from "../logins/types.js";
import type { ControlContext } from "./control.js";
import { autoLockMinutes } from "./key-methods.js";
import type { Service } from "./service.js";
import { syncStatus } from "./sync-methods.js";

/** Puts the status together from its sources, and tells when it has changed. */
export class StatusBoard {
  readonly #service: Service;
  #reported?: Status;
  /** Whether a step is waiting on the keyring, for so long that it must be asking the user. */
  #isStalled = false;
  readonly #onStalled = new Set<() => void>();

  constructor(service: Service) {
    this.#service = service;
  }

  /** The status once the whole vault has been checked, or at once while the queue is stalled. */
  async read(): Promise<Status> {
    await new Promise<void>((resolve, reject) => {
      if (this.#isStalled) return resolve();
      this.#onStalled.add(resolve);
      void this.#checkVault()
        .then(() => this.#service.roaming?.ready())
        .then(resolve, reject)
        .finally(() => this.#onStalled.delete(resolve));
    });
    return structuredClone(this.#current() ?? this.#reported!);
  }

  /** Fires `onStatusChanged` if the status is not as it was. */
  report(): void {
    const before = this.#reported;
    const status = this.#current();
    if (!status) return;
    this.#reported = status;
    if (!before || JSON.stringify(status) === JSON.stringify(before)) return;

    const { scheduler, roaming } = this.#service;
    this.#service.announce([["onStatusChanged", structuredClone(status)]]);
    const hasNewState = status.state !== before.state;
    const hasNewDamage = status.damaged && !before.damaged;
    // A sync after a lock is what closes a live port.
    if (hasNewState || hasNewDamage) scheduler?.soon();
    // A repair brings logins back, with no event for each.
    if (before.damaged && !status.damaged) this.#service.announce([["onMissed"]]);
    if (hasNewState) roaming?.afterStateChange();
  }

  setStalled(isStalled: boolean): void {
    this.#isStalled = isStalled;
    if (isStalled) for (const resume of this.#onStalled) resume();
  }

  /** Reads whatever has not been read, so that `damaged` and `copies` speak for the whole vault. */
  #checkVault(): Promise<void> {
    return this.#service.queue.runAlone(async (keeper) => {
      try {
        await this.#service.options.platform.rows.check();
        await (await keeper.open()).store.loadPrefix("");
      } catch (error) {
        // The status tells of a vault that is locked or lost, but has no way to tell of these.
        if (!keeper.status || (error as LoginsError).code === "storage") throw error;
      }
    });
  }

  #current(): Status | undefined {
    const { queue, roaming, options } = this.#service;
    const { status } = queue.keeper;
    if (!status) return undefined;
    return {
      ...status,
      copies: status.damaged ? 0 : options.platform.rows.copies,
      sync: syncStatus(this.#service),
      roaming: { state: "off", error: null, bytesUsed: 0, ...roaming?.status },
    };
  }
}

export async function getSettings({ service }: ControlContext): Promise<Settings> {
  const { keyring, roaming } = service.options.install ?? {};
  return {
    keyring: keyring
      ? { vault: keyring.vault, sync: keyring.sync ?? true, installUrl: keyring.installUrl ?? null }
      : null,
    roaming: roaming !== undefined,
    autoLockMinutes: await autoLockMinutes(service),
  };
}
