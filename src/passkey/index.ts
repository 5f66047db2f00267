import { extensionApi } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import { invalid, LoginsError } from "../logins/errors.js";
import { readFields, readString } from "../logins/input.js";
import { defaultRpId, readRpId, requireHostPermission, requirePromptPlace } from "./place.js";
import { askForSecret, createCredential, newSalt } from "./webauthn.js";

export { canPromptForPasskey } from "./place.js";

/** The options of `unlockWithPasskey`. */
export interface PromptOptions {
  /** Cancels the prompt. */
  signal?: AbortSignal;
}

/** The options of `addPasskey`. */
export interface AddPasskeyOptions extends PromptOptions {
  /**
   * A domain that the extension has a host permission for. Default: that of the vault's other passkeys; or else the
   * extension itself in Chromium, and `vault.webext-logins.invalid` in Firefox.
   */
  rpId?: string;
  /** What the user's list of passkeys shows. Default: the extension's name. */
  name?: string;
}

/**
 * Makes a passkey that opens the vault, beside its password. Call it from a page in a tab.
 *
 * @throws `locked`; `invalid` if the vault has no password; `unsupported` in a popup, or if the authenticator has no
 * PRF; `permission` if a host permission is missing or, with the reason `dismissed`, if the user cancels.
 * @example
 * button.onclick = () => addPasskey(logins);
 */
export async function addPasskey(logins: Logins, options: AddPasskeyOptions = {}): Promise<void> {
  const fields = readFields(options, "options", ["rpId", "name", "signal"]);
  const wantedRpId = fields.rpId === undefined ? undefined : readRpId(fields.rpId);
  await requirePromptPlace();
  const name = readString(fields.name ?? extensionApi().runtime.getManifest().name, "name");

  // The background checks all this too, but by then the user would have made a passkey for nothing.
  const [{ state, hasPassword }, [earlier]] = await Promise.all([logins.getStatus(), logins.getPasskeys()]);
  if (!hasPassword) throw invalid("password", "A passkey needs a vault with a password. Call protect() first.");
  if (state !== "unlocked") throw new LoginsError("locked", "The vault is locked. Call unlock().");
  const rpId = wantedRpId ?? (earlier ? earlier.rpId : defaultRpId());
  if (earlier && earlier.rpId !== rpId) {
    throw invalid("rpId", "This vault's passkeys have another rpId. Call removePasskeys() first.");
  }
  await requireHostPermission(rpId);

  const salt = earlier?.salt ?? newSalt();
  const made = await createCredential({ rpId, salt, name, signal: options.signal });
  await logins.savePasskey({ ...made, rpId, salt });
}

/**
 * Asks for one of the vault's passkeys, and unlocks with it. It asks even if the vault is open, so it can confirm
 * who is there. Call it from a page in a tab.
 *
 * @throws `notFound` if the vault has no passkey; `wrongPassword` if the one given does not open it; `unsupported` in
 * a popup; `permission`, with the reason `dismissed`, if the user cancels or has none of them at hand.
 * @example
 * if ((await logins.getStatus()).passkeys) await unlockWithPasskey(logins);
 */
export async function unlockWithPasskey(logins: Logins, options: PromptOptions = {}): Promise<void> {
  readFields(options, "options", ["signal"]);
  await requirePromptPlace();
  const passkeys = await logins.getPasskeys();
  const [first] = passkeys;
  if (!first) throw new LoginsError("notFound", "This vault has no passkey. Unlock it with its password.");
  await requireHostPermission(first.rpId);
  await logins.unlock({ passkey: await askForSecret(passkeys, options.signal) });
}

/**
 * Makes every passkey useless for this vault. It shows no prompt, so it works in a popup too. The passkeys stay in
 * the user's authenticators until deleted there.
 *
 * @throws `locked`; `corrupt` if the vault is damaged.
 * @example
 * await removePasskeys(logins);
 */
export function removePasskeys(logins: Logins): Promise<void> {
  return logins.clearPasskeys();
}
