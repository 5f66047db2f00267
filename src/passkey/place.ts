import { extensionApi } from "../client/globals.js";
import { invalid, LoginsError } from "../logins/errors.js";

/** Firefox takes only a domain as the relying party. This one is reserved, so no site can ever have it. */
const FALLBACK_RP_ID = "vault.webext-logins.invalid";
const DOMAIN = /^[a-z0-9-]+(\.[a-z0-9-]+)*$/;

function isFirefox(api: typeof chrome): boolean {
  return api.runtime.getURL("").startsWith("moz-");
}

/**
 * Whether a passkey's prompt works in this context. It is false in the background, in content scripts and in the
 * toolbar popup, where the prompt hangs or closes the popup. In Firefox it is true only in a tab. It never throws.
 *
 * @example
 * if (await canPromptForPasskey()) await unlockWithPasskey(logins);
 * else await chrome.tabs.create({ url: "unlock.html" });
 */
export async function canPromptForPasskey(): Promise<boolean> {
  const { chrome: found, browser } = globalThis as { chrome?: typeof chrome; browser?: typeof chrome };
  if (!(found?.tabs ?? browser?.tabs) || !("PublicKeyCredential" in globalThis)) return false;
  const api = extensionApi();
  if (isFirefox(api)) return (await api.tabs.getCurrent()) !== undefined;
  return !api.extension.getViews({ type: "popup" }).includes(window);
}

export async function requirePromptPlace(): Promise<void> {
  if (await canPromptForPasskey()) return;
  throw new LoginsError(
    "unsupported",
    "A passkey's prompt does not work in a popup, a content script or the background. " +
      "Open a page of the extension in a tab, with tabs.create({ url }), and call this there.",
  );
}

export function readRpId(rpId: unknown): string {
  if (typeof rpId === "string" && DOMAIN.test(rpId)) return rpId;
  throw invalid("rpId", "rpId must be a domain in lower case, such as vault.example.com.");
}

/** Null stands for the extension itself. */
export function defaultRpId(): string | null {
  return isFirefox(extensionApi()) ? FALLBACK_RP_ID : null;
}

export async function requireHostPermission(rpId: string | null): Promise<void> {
  const api = extensionApi();
  if (rpId === null || rpId === api.runtime.id) return;
  const pattern = `https://${rpId}/*`;
  if (await api.permissions.contains({ origins: [pattern] })) return;
  throw new LoginsError(
    "permission",
    `A passkey needs the host permission "${pattern}" here. Add it to host_permissions in the manifest.`,
  );
}
