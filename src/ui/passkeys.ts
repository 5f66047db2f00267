import { extensionApi } from "../client/globals.js";
import type { Logins } from "../logins/api.js";
import { addPasskey, unlockWithPasskey } from "../passkey/index.js";
import { defaultRpId } from "../passkey/place.js";
import { findApi, openInTab } from "./browser.js";
import type { Context } from "./context.js";
import { Problem } from "./controls/problem.js";
import { asErrorData } from "./describe-error.js";
import { t } from "./text.js";

/** In the address of a tab that was opened to unlock with a passkey. */
const PROMPT_PARAMETER = "logins-passkey";

/** Whether passkeys can be used, and the host permission to ask for first, if there is one. */
export interface PasskeyAccess {
  isEnabled: boolean;
  missingOrigin?: string;
}

export async function readPasskeyAccess(logins: Logins, host: HTMLElement): Promise<PasskeyAccess> {
  const api = findApi();
  if (!api || !("PublicKeyCredential" in globalThis)) return { isEnabled: false };
  const [earlier] = await logins.getPasskeys();
  const rpId = earlier ? earlier.rpId : (host.getAttribute("rp-id") ?? defaultRpId());
  if (rpId === null || rpId === api.runtime.id) return { isEnabled: true };

  const origin = `https://${rpId}/*`;
  if (await api.permissions.contains({ origins: [origin] })) return { isEnabled: true };
  const manifest = api.runtime.getManifest();
  const declared = [manifest.host_permissions, manifest.optional_host_permissions, manifest.optional_permissions];
  return declared.flat().includes(origin) ? { isEnabled: true, missingOrigin: origin } : { isEnabled: false };
}

/** Must be called within a user's gesture. */
export async function requestPasskeyAccess({ setup }: Context): Promise<void> {
  const origin = setup?.passkeys.missingOrigin;
  if (!origin) return;
  const isGranted = await extensionApi().permissions.request({ origins: [origin] });
  if (!isGranted) throw new Problem(t("passkeyRefused"));
}

/** Opens the element's `tab-url`, or else this very page, where a passkey's prompt works. */
export function continueInTab({ host }: Context, { prompts }: { prompts: boolean }): Promise<void> {
  const url = new URL(host.getAttribute("tab-url") ?? location.href, location.href);
  if (prompts) url.searchParams.set(PROMPT_PARAMETER, "");
  return openInTab(url);
}

/** True once in a tab that `continueInTab` opened to prompt, so that a reload does not ask again. */
export function takePromptRequest(): boolean {
  const url = new URL(location.href);
  if (!url.searchParams.has(PROMPT_PARAMETER)) return false;
  url.searchParams.delete(PROMPT_PARAMETER);
  history.replaceState(history.state, "", url);
  return true;
}

function explain(error: unknown): never {
  const { code, reason } = asErrorData(error);
  if (code === "unsupported") throw new Problem(t("passkeyUnsupported"), { cause: error });
  if (code === "wrongPassword") throw new Problem(t("passkeyWrong"));
  if (code === "permission" && !reason) throw new Problem(t("passkeyRefused"), { cause: error });
  throw error;
}

/** Unlocks, or confirms who is there. Must be called within a user's gesture. */
export async function proveWithPasskey(context: Context): Promise<void> {
  await requestPasskeyAccess(context);
  await unlockWithPasskey(context.logins).catch(explain);
}

export function makePasskey({ logins, host }: Context): Promise<void> {
  return addPasskey(logins, { rpId: host.getAttribute("rp-id") ?? undefined }).catch(explain);
}
