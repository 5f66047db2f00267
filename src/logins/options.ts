import type { BaseDomain, Protection } from "./types.js";

/** How the extension uses the native host, which reaches the system keyring. */
export interface KeyringOptions {
  /** The name given to `webext-logins install --vault`. Extensions that name one vault share its logins. */
  vault: string;
  /** False uses the host only for the key of `keyring` mode. Default: true. */
  sync?: boolean;
  /** Keeps the host running, and so the background awake, to hear of others' changes at once. Default: false. */
  live?: boolean;
  /** Where your users get the host's installer. Errors then point there, and name no command. */
  installUrl?: string;
}

/** A way to turn a password into a key, such as `argon2id` of `webext-logins/argon2`. */
export interface Kdf {
  readonly name: string;
  /** The costs of a new password. They are stored with it. */
  readonly costs: Readonly<Record<string, number>>;
  /** Whether stored costs are within the bounds of what may be run. */
  accepts(costs: Readonly<Record<string, unknown>>): boolean;
  /** Gives 32 bytes. */
  derive(password: Uint8Array, salt: Uint8Array, costs: Readonly<Record<string, number>>): Promise<Uint8Array>;
}

/** `roaming` of `webext-logins/roaming`. */
export interface RoamingOption {
  /** For `installLogins` alone. */
  attach(port: never): unknown;
}

/** The options of `installLogins`. An unknown one is `invalid`. */
export interface InstallOptions {
  /** What protects a new vault. An existing one changes only through `protect`. Default: `"device"`. */
  protection?: Protection;
  /** Without it, no host is used. */
  keyring?: KeyringOptions;
  /** `"same-origin"` lets a content script use the logins of its frame's origin. Default: `"none"`. */
  contentScripts?: "none" | "same-origin";
  /** Locks a `password` or `keyring` vault after this long without a call. Needs the `alarms` permission. */
  autoLockMinutes?: number;
  /** Names the extension's own credentials, `addon:<addonId>`. Default: the keyring vault's name, or the runtime id. */
  addonId?: string;
  /** From `webext-logins/public-suffix`. Needed only for `acceptDifferentSubdomains`. */
  baseDomain?: BaseDomain;
  /** `argon2id` of `webext-logins/argon2`, for new passwords. Old ones move to it at their next unlock. */
  kdf?: Kdf;
  /** `roaming` of `webext-logins/roaming`, which lets logins follow the user through `storage.sync`. */
  roaming?: RoamingOption;
  /** Logs each call's name, outcome and time, and never its data. */
  debug?: boolean;
  /** A webextension-polyfill object, to get `logins` too. */
  browser?: object;
}
