import type { Logins } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";

/** Marks an API object as ours. The symbol is shared, because a context can hold several bundles. */
export const OURS = Symbol.for("webext-logins");

export interface Marking {
  addonId?: string;
  /** Only a client has it. */
  askAddonId?(): Promise<unknown>;
}

export type MarkedLogins = Logins & { [OURS]?: Marking };
type Namespace = typeof chrome & { logins?: MarkedLogins };

/** The objects that hold the extension APIs. A page's element with the id "browser" is not one. */
function namespaces(own?: object): Namespace[] {
  const scope = globalThis as { chrome?: Namespace; browser?: Namespace };
  return [scope.chrome, scope.browser]
    .filter((namespace): namespace is Namespace => !!(namespace?.runtime ?? namespace?.logins))
    .concat((own as Namespace | undefined) ?? []);
}

export function extensionApi(own?: object): typeof chrome {
  const api = namespaces(own).find((namespace) => namespace.runtime);
  if (api) return api;
  throw new LoginsError("unsupported", "This is not an extension's context. In unit tests, use webext-logins/memory.");
}

export function existingLogins(own?: object): MarkedLogins | undefined {
  return namespaces(own).find((namespace) => namespace.logins)?.logins;
}

/** Sets `logins` on each namespace. A native one is left alone. */
export function exposeLogins(api: MarkedLogins, own?: object): Logins {
  for (const namespace of namespaces(own)) if (!namespace.logins || namespace.logins[OURS]) namespace.logins = api;
  return api;
}

/** The add-on id that this context was given, or else the runtime's. */
export function knownAddonId(): string {
  return existingLogins()?.[OURS]?.addonId ?? extensionApi().runtime.id;
}
