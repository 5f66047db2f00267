import type { Protection, Status } from "../logins/types.js";
import { HEADER_ROW, readHeader, type Header } from "./header.js";
import type { Platform } from "./platform.js";
import type { Tables } from "./tables.js";
import { WAYS } from "./ways/index.js";
import { passkeysOf } from "./ways/passkey.js";
import { dataKeyOf, type DataKey } from "./ways/way.js";

/** What is known of a vault. With neither `header` nor `isLost`, none has been made yet. */
export interface KeyState {
  /** The mode that the vault has, had when it was lost, or will have when it is made. */
  mode: Protection;
  header?: Header;
  /** There was a vault, and it cannot be found. */
  isLost?: boolean;
  key?: DataKey;
  tables?: Tables;
}

export type KeyStatus = Omit<Status, "copies" | "sync" | "roaming">;

/** Reads the header, and the data key if the vault is not locked. */
export async function readKeyState(platform: Platform): Promise<KeyState> {
  const { rows, session } = platform;
  const [row] = await rows.read([HEADER_ROW]);
  const header = readHeader(row);
  // A vault that cannot be locked keeps nothing in the session, and its first lookup need not wait for that.
  if (!header || WAYS[header.mode].canLock) await session.load();
  if (!header) return stateWithoutHeader(platform);
  // The note may have been cleared, or a crash may have come before it was written.
  void writeNote(platform, header);
  session.setLimit(header.autoLockMinutes);
  return { mode: header.mode, header, key: await keyAtHand(platform, header) };
}

async function stateWithoutHeader({ rows, note, protection }: Platform): Promise<KeyState> {
  const noted = await note.get();
  if (noted) return { mode: noted.mode ?? protection, isLost: true };
  const leftovers = await rows.keys();
  return { mode: protection, isLost: leftovers.length > 0 };
}

async function keyAtHand(platform: Platform, header: Header): Promise<DataKey | undefined> {
  const way = WAYS[header.mode];
  if (!way.canLock) return way.unwrap(header, {}, { sources: platform, vaultId: header.id, prompt: false });
  if (waitsForUnlock(platform, header)) return undefined;
  const kept = await platform.session.key(header.keyId);
  return kept && dataKeyOf(kept);
}

/** Whether a vault that could open by itself was locked, and so must not. */
export function waitsForUnlock({ session }: Platform, header: Header): boolean {
  return !!header.held || session.waitsForUnlock;
}

/** The vault is whole without its note, so a failure here must not keep it shut. */
export function writeNote({ note }: Platform, { id, mode }: Header): Promise<void> {
  return note.set({ id, mode }).catch(console.warn);
}

export function statusOf(state: KeyState): KeyStatus {
  const { mode, header, isLost, tables } = state;
  return {
    state: lockStateOf(state),
    protection: mode,
    hasPassword: !!header?.password,
    passkeys: passkeysOf(header).length,
    damaged: !!(isLost || tables?.store.damaged),
  };
}

function lockStateOf({ mode, header, isLost, key }: KeyState): Status["state"] {
  if (header || isLost) return key ? "unlocked" : "locked";
  const { opensByItself, canLock } = WAYS[mode];
  if (!opensByItself) return "uninitialized";
  return canLock ? "locked" : "unlocked";
}
