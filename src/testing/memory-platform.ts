import type { Protection } from "../logins/types.js";
import type { Platform } from "../vault/keeper.js";
import { Session } from "../vault/session.js";
import { memoryRows, memorySlot } from "./memory-storage.js";

/** What a vault runs on, all of it in memory. */
export function memoryPlatform(protection: Protection): Platform {
  return { rows: memoryRows(), note: memorySlot(), session: new Session(memorySlot()), protection };
}
