import { LoginsError } from "../logins/errors.js";
import type { RoamingOption } from "../logins/options.js";
import type { RoamingStatus, SyncResult } from "../logins/types.js";
import type { ControlMethods } from "./control.js";
import type { Service } from "./service.js";

/** What the background lends to `webext-logins/roaming`. */
export interface RoamingPort {
  api: typeof chrome;
  service: Service;
  keepAwake<Result>(work: Promise<Result>): Promise<Result>;
}

/** What the background needs of `webext-logins/roaming`. Arguments are unchecked. */
export interface RoamingEngine {
  readonly status: RoamingStatus;
  /** Settles once `status` is known, after a start of the background. It never rejects. */
  ready(): Promise<void>;
  start(options: unknown): Promise<void>;
  stop(): Promise<void>;
  changePassphrase(options: unknown): Promise<void>;
  /** Merges what `storage.sync` holds, and writes this device's changes there. While roaming is off it does nothing. */
  sync(): Promise<SyncResult>;
  /** The vault was locked or unlocked. */
  afterStateChange(): void;
  /** The vault was discarded, and the roaming key with it. */
  afterReset(): void;
}

export function attachRoaming(option: RoamingOption, port: RoamingPort): RoamingEngine {
  return option.attach(port as never) as RoamingEngine;
}

function engineOf({ roaming }: Service): RoamingEngine {
  if (roaming) return roaming;
  throw new LoginsError("unsupported", "Give installLogins the roaming option, from webext-logins/roaming.");
}

export const roamingMethods: ControlMethods<"startRoaming" | "stopRoaming" | "changeRoamingPassphrase"> = {
  startRoaming: ({ service }, options) => engineOf(service).start(options),
  stopRoaming: ({ service }) => engineOf(service).stop(),
  changeRoamingPassphrase: ({ service }, options) => engineOf(service).changePassphrase(options),
};
