import type { ErrorData } from "./errors.js";

/** A saved credential. Its primary key is (origin, httpRealm, formActionOrigin, username). */
export interface Login {
  /** A GUID. */
  id: string;
  /** Scheme, host and port, such as `https://example.com`; or `addon:<addonId>`. */
  origin: string;
  /** Set on form logins. `""` means any action. */
  formActionOrigin: string | null;
  /** Set on HTTP authentication and on an add-on's own credentials. */
  httpRealm: string | null;
  /** May be `""`. */
  username: string;
  /** Never `""`. */
  password: string;
  usernameField: string;
  passwordField: string;
  /** Milliseconds since the epoch, as are the other times. */
  timeCreated: number;
  timeLastUsed: number;
  timePasswordChanged: number;
  timesUsed: number;
}

/** A password that a login used to have. */
export interface HistoryEntry {
  password: string;
  replacedAt: number;
}

/** A login as it is stored and synced: with its earlier passwords, newest first. */
export interface LoginRecord extends Login {
  history: HistoryEntry[];
}

/** Mozilla's earlier field names, accepted in all input. */
export interface OlderNames {
  /** The older name of `origin`. */
  hostname?: string;
  /** The older name of `formActionOrigin`. */
  formSubmitURL?: string | null;
}

/** A new login. Give one of `formActionOrigin` and `httpRealm`. With no `origin` it is the extension's own. */
export interface LoginInput extends Partial<Login>, OlderNames {
  username: string;
  password: string;
  /** Earlier passwords, newest first, to restore along with the login. */
  history?: HistoryEntry[];
}

/** The fields that `update` is to change. The rest stay. */
export interface LoginChanges extends Partial<Login>, OlderNames {
  /** Added to `timesUsed`. */
  timesUsedIncrement?: number;
}

/** What a search can be sorted by. */
export type SortKey = "origin" | "username" | "timeLastUsed" | "timePasswordChanged";

/** Every field that is given must match whole. */
export interface LoginQuery
  extends Partial<Omit<Login, "timeCreated" | "timeLastUsed" | "timePasswordChanged" | "timesUsed">>, OlderNames {
  /** Lets a stored `http` origin answer for a wanted `https` one. */
  schemeUpgrades?: boolean;
  /** Matches any host of the same site. Needs the `baseDomain` option of `installLogins`. */
  acceptDifferentSubdomains?: boolean;
  /** A substring of the origin, realm or username, in any case. */
  text?: string;
  /** Text sorts from A to Z, times from the most recent. Without it, the oldest login is first. */
  sortBy?: SortKey;
  limit?: number;
  offset?: number;
  /** Gives what can still be read of a damaged vault, instead of rejecting with `corrupt`. */
  skipDamaged?: boolean;
}

/** The options of `import`. */
export interface ImportOptions {
  /** What to do with a row whose login exists with another password. The default is `"skip"`. */
  onConflict?: "skip" | "replace" | "newer";
  /** Reports what would happen, and writes nothing. */
  dryRun?: boolean;
}

/** What `import` did with one login. */
export interface ImportRow {
  result: "added" | "updated" | "unchanged" | "conflict" | "invalid";
  /** The login that was added, or the one that the row met. */
  id?: string;
  /** Why the row is `invalid`. */
  error?: ErrorData;
}

/** What `import` did. */
export interface ImportReport {
  /** One for each input row, in order. */
  rows: ImportRow[];
}

/** Where the vault's key comes from: the profile itself, a password, or the system keyring. */
export type Protection = "device" | "password" | "keyring";

/** The options of `protect`. */
export interface ProtectOptions {
  mode: Protection;
  /** The primary password; in `keyring` mode, an optional way back in if the keyring is lost. */
  password?: string;
}

/** What a page needs to ask an authenticator for a passkey's secret. None of it is secret. Bytes are in base64. */
export interface Passkey {
  /** The credential's id. */
  id: string;
  /** The relying party, or null for the extension itself. */
  rpId: string | null;
  /** The input of WebAuthn's PRF. */
  salt: string;
}

/** A passkey's id, and the 32 bytes that its PRF gave, in base64. */
export interface PasskeySecret {
  id: string;
  secret: string;
}

/** What to unlock with. With neither, the keyring is asked. */
export interface UnlockOptions {
  password?: string;
  /** Given by `unlockWithPasskey` of `webext-logins/passkey`. */
  passkey?: PasskeySecret;
}

/** How roaming through `storage.sync` stands. */
export interface RoamingStatus {
  /** `available`: another device has started. `waiting`: this one has too, and `error` holds it up. */
  state: "off" | "available" | "on" | "waiting";
  error: ErrorData | null;
  /** How much of `storage.sync`'s quota roaming takes. */
  bytesUsed: number;
}

/** What the extension has enabled, for a page that offers the settings. */
export interface Settings {
  /** Null without the `keyring` option. */
  keyring: { vault: string; sync: boolean; installUrl: string | null } | null;
  /** Whether `installLogins` has the `roaming` option. */
  roaming: boolean;
  /** The idle timeout in force, or null for none. */
  autoLockMinutes: number | null;
}

/** How sync with the host stands. */
export interface SyncStatus {
  state: "off" | "idle" | "syncing" | "waiting";
  /** Logins whose changes the host has not stored yet. */
  pending: number;
  lastSynced: number | null;
  /** Why sync is waiting. */
  error: ErrorData | null;
  /** Present once the host found its file damaged, and this profile filled a new one. `setAside` is the old file. */
  repaired?: { time: number; setAside: string };
}

/** What `getStatus` and `onStatusChanged` give. */
export interface Status {
  state: "unlocked" | "locked" | "uninitialized";
  protection: Protection;
  /** Whether a password opens the vault. */
  hasPassword: boolean;
  /** Whether any part of the vault failed its integrity check. */
  damaged: boolean;
  /** How many whole, current copies this profile holds: 2, or fewer while one cannot be written or repaired. */
  copies: number;
  /** How many passkeys open the vault. */
  passkeys: number;
  sync: SyncStatus;
  roaming: RoamingStatus;
}

/** How many changes a sync sent, and how many it took in. */
export interface SyncResult {
  pushed: number;
  pulled: number;
}

/** Gives a host's registrable domain, or null if it has none. */
export type BaseDomain = (host: string) => string | null;
