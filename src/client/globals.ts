import type { Logins, Notice } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import type { Channel } from "./channel.js";

/** Marks an object as ours. The symbol is shared, because a context can hold several bundles. */
export const OURS = Symbol.for("webext-logins");

export interface Marking {
  addonId?: string;
  /** Only a client has it. */
  askAddonId?(): Promise<unknown>;
  /** Only a client has it. Puts another channel in place of its own. */
  redirect?(replace: (old: Channel, dispatch: (notice: Notice) => void) => Channel): void;
}

export type MarkedLogins = Logins & { [OURS]?: Marking };
type Namespace = typeof chrome & { logins?: MarkedLogins };

/** The objects that hold the extension APIs. A page's element with the id "browser" is not one. */
export function namespaces(own?: object): Namespace[] {
  const scope = globalThis as Partial<Record<"chrome" | "browser" | "messenger", Namespace>>;
  // Under Manifest V2, `chrome` gives no promises in Firefox and Thunderbird.
  const isMozilla = scope.browser?.runtime?.getURL?.("")?.startsWith("moz-");
  const found = isMozilla ? [scope.browser, scope.chrome, scope.messenger] : [scope.chrome, scope.browser];
  return found
    .filter((namespace): namespace is Namespace => !!(namespace?.runtime ?? namespace?.logins))
    .concat((own as Namespace | undefined) ?? []);
}

export function extensionApi(own?: object): typeof chrome {
  const api = namespaces(own).find((namespace) => namespace.runtime);
  if (api) return api;
  throw new LoginsError(
    "unsupported",
    "There is no extension API here, as in a web page or a Web Worker. In unit tests, use webext-logins/memory.",
  );
}

/** Whether a URL is under the extension's origin. Safari spells that in upper case in some places. */
export function isOwnUrl(runtime: typeof chrome.runtime, url: string): boolean {
  return url.toLowerCase().startsWith(runtime.getURL("").toLowerCase());
}

/** False in a content script, and outside a browser. */
export function hasOwnOrigin(runtime: typeof chrome.runtime): boolean {
  return !!globalThis.origin && isOwnUrl(runtime, `${origin}/`);
}

export function existingLogins(own?: object): MarkedLogins | undefined {
  return namespaces(own).find((namespace) => namespace.logins)?.logins;
}

/** Sets `logins` on each namespace. A native one is left alone. */
export function exposeLogins(api: MarkedLogins, own?: object): Logins {
  for (const namespace of namespaces(own)) {
    if (!namespace.logins || namespace.logins[OURS]) namespace.logins = api;
  }
  return api;
}

/** The add-on id that this context was given, or else the runtime's. */
export function knownAddonId(): string {
  return existingLogins()?.[OURS]?.addonId ?? extensionApi().runtime.id;
}
