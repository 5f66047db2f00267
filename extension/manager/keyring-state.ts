import type { Status } from "webext-logins";

export type KeyringState = "notSetUp" | "needsHost" | "waiting" | "syncing" | "pending" | "synced";

/** Until the user asks for the keyring, the missing permission is no fault. Nor is a host that has yet to be installed. */
export function keyringState({ state, error, pending, lastSynced }: Status["sync"]): KeyringState {
  if (state === "off" || error?.code === "permission") return "notSetUp";
  if (error?.reason === "hostMissing" || error?.reason === "hostForbidden") return "needsHost";
  if (state !== "idle") return state;
  return pending || lastSynced === null ? "pending" : "synced";
}
