import { resolveAddonId } from "../client/connect.js";
import { extensionApi } from "../client/globals.js";
import { LoginsError } from "../logins/errors.js";
import { addonOrigin, normalizeOrigin, splitOrigin } from "../logins/origin.js";

/** The match patterns of which any one covers an origin. Chromium's patterns can have a port; Firefox's cannot. */
function patternsFor(origin: string): string[] {
  if (origin === "file://") return ["file:///*"];
  const { scheme = "", host } = splitOrigin(origin) ?? {};
  return /^(https?|wss?|ftp)$/.test(scheme) ? [...new Set([`${scheme}://${host}/*`, `${origin}/*`])] : [];
}

async function isGranted(permissions: typeof chrome.permissions, pattern: string): Promise<boolean> {
  try {
    return await permissions.contains({ origins: [pattern] });
  } catch {
    // The browser has no such pattern, so it cannot have granted it.
    return false;
  }
}

/** Those of the normalised origins that are the extension's own, or that it has a host permission for right now. */
export async function permittedOrigins(origins: string[]): Promise<Set<string>> {
  const { runtime, permissions } = extensionApi();
  if (!permissions) throw new LoginsError("unsupported", "Use experiment in the background or an extension page.");
  const own = [await resolveAddonId(), runtime.id]
    .flatMap((id) => [addonOrigin(id), `moz-extension://${id}`])
    .concat(runtime.getURL(""))
    .map(normalizeOrigin);

  const permitted = new Set<string>();
  const check = async (origin: string): Promise<void> => {
    const answers = await Promise.all(patternsFor(origin).map((pattern) => isGranted(permissions, pattern)));
    if (own.includes(origin) || answers.includes(true)) permitted.add(origin);
  };
  await Promise.all([...new Set(origins)].map(check));
  return permitted;
}
