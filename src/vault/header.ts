import type { Protection } from "../logins/types.js";
import { FORMAT } from "./cipher.js";
import { newerFormatError } from "./errors.js";
import type { KeyringWrap } from "./keyring-wrap.js";
import type { PasswordWrap } from "./password-wrap.js";

export const HEADER_ROW = "header";

/** The one row that is not encrypted: it says how to get the data key. */
export interface Header {
  format: number;
  id: string;
  mode: Protection;
  /** Names the data key, which is new after every `protect`. */
  keyId: string;
  deviceKey?: CryptoKey;
  password?: PasswordWrap;
  keyring?: KeyringWrap;
  /** A `keyring` vault that was locked on purpose, and must not unlock by itself. */
  held?: boolean;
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
  if (header.format > FORMAT) throw newerFormatError();
  const key = { device: header.deviceKey, password: header.password, keyring: header.keyring?.salt }[header.mode];
  return header.format === FORMAT && typeof header.id === "string" && key ? header : undefined;
}
