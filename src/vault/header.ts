import type { Protection } from "../logins/types.js";
import { newerFormatError } from "./errors.js";
import { WAYS } from "./ways/index.js";
import type { KeyringWrap } from "./ways/keyring.js";
import type { PasskeyWrap } from "./ways/passkey.js";
import type { PasswordWrap } from "./ways/password.js";

export const HEADER_ROW = "header";

/** The format of every header that is written. Format 1 is read too. */
export const HEADER_FORMAT = 2;

/** The one row that is not encrypted: it says how to get the data key. */
export interface Header {
  format: number;
  id: string;
  mode: Protection;
  /** Random, and new with each data key. The session is sealed with it, so content scripts must never see it. */
  keyId: string;
  deviceKey?: CryptoKey;
  password?: PasswordWrap;
  keyring?: KeyringWrap;
  passkeys?: PasskeyWrap[];
  /** A vault that opens by itself was locked, and now waits for `unlock`. */
  held?: boolean;
  /** What `setAutoLock` was last given. */
  autoLockMinutes?: number | null;
}

/** Kept outside IndexedDB, to tell a vault that has vanished from a first run. */
export interface VaultNote {
  id: string;
  mode: Protection;
}

/** Undefined if the row is no header. */
export function readHeader(row: unknown): Header | undefined {
  const header = row as Header | undefined;
  if (typeof header?.format !== "number") return undefined;
  if (header.format > HEADER_FORMAT) throw newerFormatError();
  if (![1, HEADER_FORMAT].includes(header.format) || typeof header.id !== "string") return undefined;
  if (!Object.hasOwn(WAYS, header.mode)) return undefined;
  return WAYS[header.mode].isIn(header) ? header : undefined;
}
